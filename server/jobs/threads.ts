import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Database } from '@/server/store/database';
import { getErrorCode } from '@/server/system-error';
import type { Lane, StandaloneTask, ThreadTask } from '@/server/workspace/core/task';
import { callerHasGone, type ThreadClaim } from './admission';
import { LANES } from './lanes';
import { getPool } from './pools';
import type { JobProgress, ThreadMessage, ThreadRequest } from './protocol';

export { stopThreads } from './pools';

/**
 * When its caller has gone, a task is asked to stop. Its thread is ended only if it has not stopped
 * after this long, because the thread's compiled knowledge is lost with it.
 */
const STOPPING_MS = 10_000;

export interface ComputeOptions extends ThreadClaim {
  /** A past position of the log to read at. */
  readonly at?: number;
  /** The lane, if it is not the task's own. */
  readonly lane?: Lane;
  /** Ends the thread at once. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: JobProgress) => void;
  /** Takes each part of the file that a file task writes, as soon as it is written. */
  readonly onBytes?: (bytes: Uint8Array) => void;
  /** For a job: has the thread record the output itself. */
  readonly record?: ThreadRequest['record'];
}

/** Runs a task in a thread, on a consistent view of the workspace. */
export function compute<Input, Output>(
  { url }: Database,
  workspace: string,
  task: ThreadTask<Input, Output>,
  input: NoInfer<Input>,
  options: ComputeOptions = {},
): Promise<Output> {
  const { at, record, lane = task.lane } = options;
  return dispatch({ url, workspace, task: task.name, input, at, record }, { ...options, lane });
}

export function computeStandalone<Input, Output>(
  task: StandaloneTask<Input, Output>,
  input: NoInfer<Input>,
  options: ComputeOptions = {},
): Promise<Output> {
  return dispatch({ url: '', task: task.name, input }, options);
}

function dispatch<Output>(request: ThreadRequest, options: ComputeOptions): Promise<Output> {
  const { lane = 'quick', signal, abandoned = signal } = options;
  const pool = getPool(lane);
  const claim = { ...options, abandoned };
  return pool.admission.admit(request.workspace ?? '', claim, async (displaced) => {
    const { taskSeconds } = LANES[lane];
    const stop = watchForStop(taskSeconds, options.abandoned, [signal, displaced]);
    const messages = openMessages(options);
    try {
      const reply = await pool.run(
        {
          ...request,
          abandoned: stop.flag,
          port: messages?.port,
          sendsBytes: options.onBytes !== undefined,
        },
        stop.signal,
        messages ? [messages.port] : [],
      );
      if ('output' in reply) return reply.output as Output;
      throw new PrecedentError(reply.refusal.code, reply.refusal.message, reply.refusal.problems);
    } catch (error) {
      if (options.abandoned?.aborted) throw callerHasGone();
      if (isPastGuard(stop.signal)) throw stop.signal.reason;
      if (getErrorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new PrecedentError('gave-up', `Gave up at ${LIMITS.threadMegabytes} MB of memory.`);
    } finally {
      stop.release();
      messages?.close();
    }
  });
}

const isPastGuard = ({ reason }: AbortSignal) => reason instanceof PrecedentError;

/** `signal` ends the thread, and `flag` is the shared memory through which the task is asked to stop. */
function watchForStop(
  seconds: number,
  abandoned: AbortSignal | undefined,
  urgent: readonly (AbortSignal | undefined)[],
) {
  const ending = new AbortController();
  const end = () => ending.abort();
  const giveUp = () =>
    ending.abort(new PrecedentError('gave-up', `Gave up after ${seconds} seconds.`));
  const timers = [setTimeout(giveUp, seconds * 1000).unref()];
  const flag = abandoned && new Int32Array(new SharedArrayBuffer(4));
  function askToStop() {
    Atomics.store(flag!, 0, 1);
    timers.push(setTimeout(end, STOPPING_MS).unref());
  }
  const listeners = [[abandoned, askToStop] as const, ...urgent.map((one) => [one, end] as const)];
  for (const [signal, listener] of listeners) {
    if (signal?.aborted) listener();
    else signal?.addEventListener('abort', listener);
  }
  return {
    signal: ending.signal,
    flag,
    release() {
      timers.forEach(clearTimeout);
      for (const [signal, listener] of listeners) signal?.removeEventListener('abort', listener);
    },
  };
}

function openMessages({ onProgress, onBytes }: ComputeOptions) {
  if (!onProgress && !onBytes) return undefined;
  const { port1: ours, port2: port } = new MessageChannel();
  const take = (message: ThreadMessage) =>
    message instanceof Uint8Array ? onBytes?.(message) : onProgress?.(message);
  ours.on('message', take);
  return {
    port,
    close() {
      // The reply comes by another channel, and may overtake the last messages.
      for (let last; (last = receiveMessageOnPort(ours));) take(last.message as ThreadMessage);
      ours.close();
    },
  };
}
