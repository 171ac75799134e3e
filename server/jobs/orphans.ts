import type { Connection } from '@/server/store/log/transaction';

/*
 * graphile-worker frees the jobs of a dead worker only after four hours. Each of our workers
 * therefore holds an advisory lock on its own id, which PostgreSQL drops with the connection.
 * A job whose worker's lock is free has no worker.
 */
const LIFELINES = 0x70726563;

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
}
