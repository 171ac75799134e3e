/** What the job queue holds, for the pages that wait for a job and for the metrics. */
import type { Connection } from './transaction';

/** The first key of the advisory lock that each live worker holds. */
export const LIFELINES = 0x70726563;

const HAS_WORKER = `EXISTS (
  SELECT FROM pg_locks
  WHERE locktype = 'advisory' AND objsubid = 2 AND classid = ${LIFELINES}::oid
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))`;

export interface QueuePlace {
  readonly hasStarted: boolean;
  /** Whether an attempt has failed, and the next is not due yet. */
  readonly isPutOff: boolean;
  readonly hasWorker: boolean;
  /** The jobs of the same kind that are running or came earlier: its workspace's, and all others. */
  readonly ownAhead: number;
  readonly othersAhead: number;
}

/** Undefined if the queue has no job with that key. */
export async function readQueuePlace(connection: Connection, key: string) {
  const { rows } = await connection.query<QueuePlace>(
    `SELECT job.locked_at IS NOT NULL AS "hasStarted",
            job.attempts > 0 AND job.run_at > now() AS "isPutOff",
            ${HAS_WORKER} AS "hasWorker", ahead.*
     FROM graphile_worker.jobs AS job, LATERAL (
       SELECT count(*) FILTER (WHERE queue_name = job.queue_name)::int AS "ownAhead",
              count(*) FILTER (WHERE queue_name <> job.queue_name)::int AS "othersAhead"
       FROM graphile_worker.jobs
       WHERE task_identifier = job.task_identifier AND id <> job.id
         AND (locked_at IS NOT NULL OR (attempts < max_attempts AND run_at <= job.run_at))
     ) AS ahead
     WHERE job.key = $1`,
    [key],
  );
  return rows[0];
}

export interface QueueFigures {
  readonly queue: string;
  readonly running: number;
  /** The jobs that are due but have not started, and how long the oldest of them has been due. */
  readonly waiting: number;
  readonly oldestSeconds: number;
}

export async function measureQueues(connection: Connection) {
  const isWaiting = 'locked_at IS NULL AND run_at <= now() AND attempts < max_attempts';
  const [queues, workers] = await Promise.all([
    connection.query<QueueFigures>(
      `SELECT task_identifier AS queue, count(locked_at)::int AS running,
              count(*) FILTER (WHERE ${isWaiting})::int AS waiting,
              coalesce(extract(epoch FROM now() - min(run_at) FILTER (WHERE ${isWaiting})), 0)::float8
                AS "oldestSeconds"
       FROM graphile_worker.jobs GROUP BY task_identifier`,
    ),
    connection.query<{ hasWorker: boolean }>(`SELECT ${HAS_WORKER} AS "hasWorker"`),
  ]);
  return { queues: queues.rows, hasWorker: workers.rows[0]!.hasWorker };
}
