import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { packageRoot } from '@/server/package-root';
import type { Database } from '@/server/store/database';
import { getErrorCode } from '@/server/system-error';
import type { StandaloneTask, ThreadTask } from '@/server/workspace/core/task';
import { Admission, type ThreadClaim } from './admission';
import type { JobProgress, ThreadReply, ThreadRequest } from './protocol';

export type Lane = 'quick' | 'long';

export const THREADS: Record<Lane, number> = {
  quick: Math.min(Math.max(availableParallelism(), 3), 8),
  long: Math.min(Math.max(availableParallelism() >> 1, 2), 8),
};

export interface ComputeOptions extends ThreadClaim {
  /** A past position of the log to read at. */
  readonly at?: number;
  readonly lane?: Lane;
  /** Stops the thread. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: JobProgress) => void;
}

interface Pool {
  readonly threads: Piscina<ThreadRequest, ThreadReply>;
  readonly admission: Admission;
  readonly built: number;
}

const shared = globalThis as { precedentThreads?: Map<Lane, Pool> };
const pools = (shared.precedentThreads ??= new Map<Lane, Pool>());

function poolOf(lane: Lane): Pool {
  const filename = process.env.PRECEDENT_THREAD_FILE ?? join(packageRoot(), 'dist', 'thread.js');
  // `npm run dev` bundles the file again on every change.
  const built = process.env.NODE_ENV === 'production' ? 0 : statSync(filename).mtimeMs;
  const running = pools.get(lane);
  if (running?.built === built) return running;
  void running?.threads.close();

  const threads = new Piscina<ThreadRequest, ThreadReply>({
    filename,
    minThreads: 0,
    maxThreads: THREADS[lane],
    // An idle thread still holds compiled knowledge, and its event loop tends its connections.
    idleTimeout: 30 * 60_000,
    atomics: 'disabled',
    // On Linux, learning gives way to pages. Elsewhere it would slow the whole process.
    niceIncrement: lane === 'long' && process.platform === 'linux' ? 10 : 0,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.threadMegabytes, stackSizeMb: 16 },
  });
  // A thread that dies also fails the task that it was running, which is where it is reported.
  threads.on('error', () => {});
  const pool = { threads, admission: new Admission(THREADS[lane]), built };
  pools.set(lane, pool);
  return pool;
}

/** Runs a task in a thread, on a consistent view of the workspace. */
export function compute<Input, Output>(
  { url }: Database,
  workspace: string,
  task: ThreadTask<Input, Output>,
  input: NoInfer<Input>,
  options: ComputeOptions = {},
): Promise<Output> {
  return dispatch({ url, workspace, task: task.name, input, at: options.at }, options);
}

export function computeStandalone<Input, Output>(
  task: StandaloneTask<Input, Output>,
  input: NoInfer<Input>,
  options: ComputeOptions = {},
): Promise<Output> {
  return dispatch({ url: '', task: task.name, input }, options);
}

function dispatch<Output>(request: ThreadRequest, options: ComputeOptions): Promise<Output> {
  const lane = options.lane ?? 'quick';
  return poolOf(lane).admission.admit(request.workspace ?? '', options, async () => {
    options.signal?.throwIfAborted();
    const seconds = lane === 'quick' ? LIMITS.quickTaskSeconds : LIMITS.longTaskSeconds;
    const guard = AbortSignal.timeout(seconds * 1000);
    const channel = options.onProgress && new MessageChannel();
    channel?.port1.on('message', (progress: JobProgress) => options.onProgress?.(progress));
    try {
      const reply = await poolOf(lane).threads.run(
        { ...request, progress: channel?.port2 },
        {
          signal: options.signal ? AbortSignal.any([guard, options.signal]) : guard,
          transferList: (channel ? [channel.port2] : []) as never,
        },
      );
      if ('output' in reply) return reply.output as Output;
      throw new PrecedentError(reply.refusal.code, reply.refusal.message, reply.refusal.problems);
    } catch (error) {
      if (guard.aborted) throw new PrecedentError('gave-up', `Gave up after ${seconds} seconds.`);
      if (getErrorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new PrecedentError('gave-up', `Gave up at ${LIMITS.threadMegabytes} MB of memory.`);
    } finally {
      channel?.port1.close();
    }
  });
}

export async function stopThreads(): Promise<void> {
  const running = [...pools.values()];
  pools.clear();
  await Promise.all(running.map(({ threads }) => threads.destroy()));
}
