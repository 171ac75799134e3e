import { isPrecedentError } from '@/server/errors';
import { logger } from '@/server/logger';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { measureContents } from '@/server/store/log/content-size';
import { readHead, StoredLog } from '@/server/store/log/stored-log';
import { diagnoseOutage } from '@/server/store/outage';
import { clearProgress, reportProgress } from '@/server/store/progress';
import { presentView } from '@/server/store/views';
import type { JobPayload } from '@/server/store/log/enqueue';
import type { Command } from '@/server/workspace/core/command';
import type { Job } from '@/server/workspace/core/task';
import { catalogue } from '@/server/workspace/registry';
import type { JobProgress } from './protocol';
import { compute } from './threads';

const CANCEL_CHECK_MS = 500;
/**
 * A job is tried again after a killed worker, and for as long as the database cannot be used. A
 * defect fails on every attempt, and is recorded as a failure after this many.
 */
const ATTEMPTS = 4;
/** An import of larger files takes turns with other large work, and leaves a thread for small work. */
const SMALL_BYTES = 500_000;
const WAITING = { fraction: 0, message: 'Waiting for other large work on this server to finish' };

interface JobAttempt {
  readonly number: number;
  /** Fires when the worker shuts down. The job then goes back to the queue. */
  readonly signal: AbortSignal;
}

/**
 * Runs a job and records its output or its failure. The command id comes from the event that
 * caused the job, so however often it runs, it is recorded once. It throws to be tried again.
 */
export async function runJob(database: Database, payload: JobPayload, attempt: JobAttempt) {
  const { workspace, input, cause } = payload;
  const job = catalogue.jobs.get(payload.job);
  if (!job) throw new Error(`No subject lists the job ${payload.job}`);
  const id = `job:${job.name}:${cause}`;
  const record = <Input>(command: Command<Input>, given: Input) =>
    append(database, workspace, { command, input: given, actor: null, id, cause });

  try {
    if ((await new StoredLog(database.pool, workspace).eventsOfCommands([id])).length > 0) return;
    const output = await computeWhileWanted(database, job, payload, id, attempt.signal);
    if (output !== undefined) await record(job.record, output);
  } catch (error) {
    if (diagnoseOutage(error)) throw error;
    if (!(await exists(database, workspace))) return;
    const refused = isPrecedentError(error);
    if (attempt.signal.aborted || (!refused && attempt.number < ATTEMPTS)) throw error;
    if (!refused || !job.recordFailure)
      logger.error({ err: error, workspace, job: job.name }, 'job failed');
    const message = refused ? error.message : 'Something went wrong. The server log has the cause.';
    if (job.recordFailure) await record(job.recordFailure, { input, message });
  } finally {
    await clearProgress(database, payload);
  }
}

/** A workspace may be deleted while one of its jobs runs. The job then just ends. */
const exists = async ({ pool }: Database, workspace: string) =>
  (await readHead(pool, workspace)) !== undefined;

async function computeWhileWanted(
  database: Database,
  job: Job,
  payload: JobPayload,
  commandId: string,
  shutdown: AbortSignal,
): Promise<unknown> {
  const { workspace, input, cause } = payload;
  const wanted = async () =>
    (await exists(database, workspace)) &&
    (!job.wanted || job.wanted(await presentView(database.pool, workspace), input));
  if (!(await wanted())) return undefined;
  const isImport = job.lane === 'files';
  const lengthy =
    isImport && (await measureContents(database.pool, workspace, cause)) > SMALL_BYTES;

  const cancel = new AbortController();
  const watch = setInterval(() => {
    // If the check itself fails, the job goes on, and the next check asks again.
    wanted().then(
      (still) => still || cancel.abort(),
      () => {},
    );
  }, CANCEL_CHECK_MS);
  let reported: Promise<unknown> = Promise.resolve();
  function onProgress(progress: JobProgress) {
    reported = reported.then(() => reportProgress(database, payload, progress)).catch(() => {});
  }
  try {
    return await compute(database, workspace, job, input, {
      lengthy,
      givesWay: Boolean(job.backgroundSeconds),
      signal: AbortSignal.any([cancel.signal, shutdown]),
      onProgress,
      onWait: () => onProgress(WAITING),
      // Storing a large import takes seconds of CPU, which every request would have to wait for.
      record: isImport ? { id: commandId, cause } : undefined,
    });
  } catch (error) {
    if (cancel.signal.aborted) return undefined;
    throw error;
  } finally {
    clearInterval(watch);
    await reported;
  }
}
