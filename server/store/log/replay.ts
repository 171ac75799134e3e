import { catalogue } from '@/server/workspace/registry';
import { type LockedHead, lockWorkspace } from './locks';
import { StateBuilder } from './state-builder';
import { openEvent, StoredLog } from './stored-log';
import type { Connection } from './transaction';
import { dropStates } from './write-states';

/** No projection folds these types of event, so a replay need not read them. */
const UNFOLDED = [...catalogue.events.keys()].filter(
  (type) => catalogue.foldsOf(type).length === 0,
);

/** Locks the workspace, and rebuilds its states if another version of the projections made them. */
export async function lockAndUpgrade(client: Connection, workspace: string): Promise<LockedHead> {
  const head = await lockWorkspace(client, workspace);
  if (head.projections !== catalogue.fingerprint) await replay(client, workspace, head.position);
  return head;
}

/** Replaces all of a workspace's states by folding its log again. The caller holds the lock. */
export async function replay(
  client: Connection,
  workspace: string,
  position: number,
): Promise<void> {
  await dropStates(client, workspace);
  const states = new StateBuilder(client, workspace);
  for await (const batch of new StoredLog(client, workspace).stored(position, UNFOLDED)) {
    await states.add(batch.map(openEvent));
  }
  await states.finish();
  await client.query('UPDATE workspaces SET projections = $2 WHERE id = $1', [
    workspace,
    catalogue.fingerprint,
  ]);
}
