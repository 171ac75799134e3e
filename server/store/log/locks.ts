import type { Head } from '@/server/workspace/core/chain';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import type { PrismaTables } from '../database';
import type { StoredHead } from './stored-log';
import type { Connection } from './transaction';

export interface LockedHead extends Head, StoredHead {
  /** The ids of the transaction that last wrote the workspace's row, and of this one. */
  readonly writtenBy: string;
  readonly transaction: string;
}

/** Waits until no one else is appending, and keeps them out until the commit. */
export async function lockWorkspace(client: Connection, workspace: string): Promise<LockedHead> {
  const { rows } = await client.query<Omit<LockedHead, 'time'> & { time: Date }>({
    name: 'lock-head',
    // NO KEY lets other transactions insert rows that have a foreign key to this workspace.
    text: `SELECT position, hash, time, projections, erased, xmin::text AS "writtenBy",
                  pg_current_xact_id()::xid::text AS transaction
           FROM workspaces WHERE id = $1 FOR NO KEY UPDATE`,
    values: [workspace],
  });
  if (!rows[0]) throw noSuchWorkspace();
  return { ...rows[0], time: rows[0].time.toISOString() };
}

/** The first key of each kind of advisory lock. */
export const LOCK_KINDS = { queue: 0x71756575, administrators: 0x61646d69 };

/** Keeps others from changing who is an administrator until the commit. */
export async function lockAdministrators(tables: PrismaTables): Promise<void> {
  await tables.$executeRaw`SELECT pg_advisory_xact_lock(${LOCK_KINDS.administrators}, hashtext(''))`;
}
