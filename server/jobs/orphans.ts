/** Frees the jobs that the queue holds as running, although nobody runs them. */
import { QUEUES } from '@/server/store/log/enqueue';
import { LIFELINES } from '@/server/store/log/queue-state';
import type { Connection } from '@/server/store/log/transaction';

/*
 * graphile-worker frees the jobs of a dead worker only after four hours. Each of our workers
 * therefore holds an advisory lock on its own id, which PostgreSQL drops with the connection.
 * A job whose worker's lock is free has no worker.
 */
export async function holdLifeline(connection: Connection, workerId: string): Promise<void> {
  // Keepalives let PostgreSQL notice within a minute that a machine has vanished without closing
  // its sockets.
  await connection.query(
    'SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3',
  );
  await connection.query('SELECT pg_advisory_lock_shared($1, hashtext($2) & 2147483647)', [
    LIFELINES,
    workerId,
  ]);
}

/**
 * Frees the jobs of dead workers. Jobs taken in the last two seconds are left alone, because a
 * worker takes its lock just after it starts.
 */
export async function freeOrphanedJobs(connection: Connection): Promise<void> {
  await connection.query(
    `SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by))
     FROM graphile_worker.jobs
     WHERE locked_at < now() - interval '2 seconds' AND NOT EXISTS (
       SELECT FROM pg_locks
       WHERE locktype = 'advisory' AND objsubid = 2 AND classid = $1::int::oid
         AND objid = (hashtext(locked_by) & 2147483647)::oid
         AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
     HAVING count(*) > 0`,
    [LIFELINES],
  );
  // A job that a later one replaced while it ran has no attempts left, and would stay for ever.
  await connection.query(
    `SELECT FROM graphile_worker.complete_jobs(ARRAY(
       SELECT id FROM graphile_worker.jobs
       WHERE key IS NULL AND locked_at IS NULL AND attempts >= max_attempts
         AND task_identifier = ANY ($1)))`,
    [QUEUES],
  );
}

/**
 * Frees the jobs that a live worker has lost. graphile-worker does not retry the query that ends a
 * job, and never learns of a job whose taking went unanswered. Either way a dropped connection
 * would leave the job and its whole queue locked. Running the job again is harmless.
 */
export class LostJobs {
  /** The ids of the jobs that this process is running. */
  readonly inHand = new Set<string>();
  private suspects = new Set<string>();

  /** A job is briefly locked but not in hand as it starts and ends, so it has to be seen so twice. */
  async sweep(connection: Connection, workerIds: readonly string[]): Promise<void> {
    const { rows } = await connection.query<{ id: string; attempts: number }>(
      'SELECT id::text, attempts FROM graphile_worker.jobs WHERE locked_by = ANY ($1)',
      [workerIds],
    );
    const identify = ({ id, attempts }: (typeof rows)[number]) => `${id} ${attempts}`;
    const unattended = rows.filter(({ id }) => !this.inHand.has(id));
    const lost = unattended.filter((job) => this.suspects.has(identify(job)));
    this.suspects = new Set(unattended.map(identify));
    if (lost.length === 0) return;
    // The library can only unlock all the jobs of a worker, so its own tables are changed here.
    await connection.query(
      `WITH freed AS (
         UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
         WHERE id = ANY ($1::bigint[]) AND locked_by = ANY ($2) RETURNING job_queue_id
       )
       UPDATE graphile_worker._private_job_queues SET locked_at = NULL, locked_by = NULL
       WHERE id IN (SELECT job_queue_id FROM freed) AND locked_by = ANY ($2)`,
      [lost.map(({ id }) => id), workerIds],
    );
  }
}
