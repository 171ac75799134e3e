import type { Head } from '@/server/workspace/core/chain';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import type { StoredHead } from './log';
import type { Connection } from './transaction';

export interface LockedHead extends Head, StoredHead {
  /** The ids of the transaction that last wrote the workspace's row, and of this one. */
  readonly writtenBy: string;
  readonly transaction: string;
}

/** Waits until no one else is appending, and keeps them out until the commit. */
export async function lock(client: Connection, workspace: string): Promise<LockedHead> {
  const { rows } = await client.query<Omit<LockedHead, 'time'> & { time: Date }>({
    name: 'lock-head',
    // NO KEY lets rows that merely refer to the workspace be inserted meanwhile.
    text: `SELECT position, hash, time, projections, xmin::text AS "writtenBy",
                  pg_current_xact_id()::xid::text AS transaction
           FROM workspaces WHERE id = $1 FOR NO KEY UPDATE`,
    values: [workspace],
  });
  if (!rows[0]) throw noSuchWorkspace();
  return { ...rows[0], time: rows[0].time.toISOString() };
}
