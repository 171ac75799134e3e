import { catalogue } from '@/server/workspace/registry';
import type { Database } from './database';
import { FreshStates } from './fresh-states';
import { lock, type LockedHead } from './lock';
import { openEvent, StoredLog } from './log';
import { type Connection, inTransaction } from './transaction';
import { dropStates } from './write-states';

const UNFOLDED = [...catalogue.events.keys()].filter(
  (type) => catalogue.foldsOf(type).length === 0,
);

/** Drops a workspace's projections and replays its log. Readers see the old ones until it ends. */
export function rebuildProjections({ pool }: Database, workspace: string): Promise<number> {
  return inTransaction(pool, async (client) => {
    const head = await lock(client, workspace);
    await replay(client, workspace, head.position);
    return head.position;
  });
}

/** Locks the workspace, first rebuilding projections that another version of the folds made. */
export async function lockHead(client: Connection, workspace: string): Promise<LockedHead> {
  const head = await lock(client, workspace);
  if (head.projections !== catalogue.fingerprint) await replay(client, workspace, head.position);
  return head;
}

async function replay(client: Connection, workspace: string, position: number): Promise<void> {
  await dropStates(client, workspace);
  const states = new FreshStates(client, workspace);
  for await (const batch of new StoredLog(client, workspace).stored(position, UNFOLDED)) {
    await states.add(batch.map(openEvent));
  }
  await states.finish();
  await client.query('UPDATE workspaces SET projections = $2 WHERE id = $1', [
    workspace,
    catalogue.fingerprint,
  ]);
}
