import type { Connection } from './transaction';
import { WAKE_UP } from './write-events';

/** A notification that starts with this names a workspace that has been deleted. */
export const DELETED = 'deleted ';

/**
 * Deletes a workspace with every row and job that belongs to it. The caller holds its lock. The tables
 * are found in PostgreSQL's catalogue, so a new one with a `workspace_id` cannot be forgotten.
 */
export async function deleteLog(client: Connection, workspace: string): Promise<void> {
  // The triggers on the log's tables refuse to delete unless the transaction says both of these.
  await client.query(
    `SELECT set_config('precedent.deleting', 'on', true), set_config('precedent.erasing', 'on', true)`,
  );
  const { rows: tables } = await client.query<{ name: string; type: string }>(
    `SELECT attrelid::regclass::text AS name, atttypid::regtype::text AS type
     FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
     WHERE attname = 'workspace_id' AND relkind = 'r' AND atttypid IN ('uuid'::regtype, 'text'::regtype)
       AND relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'workspaces'::regclass)`,
  );
  // Foreign keys are checked at the end of a statement, so within one the order does not matter.
  const deletions = tables.map(
    ({ name, type }, at) =>
      `t${at} AS (DELETE FROM ${name} WHERE workspace_id = $1::text::${type})`,
  );
  await client.query(
    `WITH ${deletions.join(', ')} DELETE FROM workspaces WHERE id = $1::text::uuid`,
    [workspace],
  );
  // graphile-worker's own functions leave running jobs and the names of queues behind.
  await client.query(
    `WITH jobs AS (DELETE FROM graphile_worker._private_jobs WHERE payload->>'workspace' = $1)
     DELETE FROM graphile_worker._private_job_queues WHERE starts_with(queue_name, $1)`,
    [workspace],
  );
  // The first notification ends the workspace's live streams.
  await client.query('SELECT pg_notify($1, $2), pg_notify($1, $3)', [
    WAKE_UP,
    workspace,
    DELETED + workspace,
  ]);
}
