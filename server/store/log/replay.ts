import type { Projection } from '@/server/workspace/core/projection';
import { catalogue } from '@/server/workspace/registry';
import { type LockedHead, lockWorkspace } from './locks';
import { StateBuilder } from './state-builder';
import { openEvent, StoredLog } from './stored-log';
import type { Connection } from './transaction';
import { dropStates } from './write-states';

/** Locks the workspace, and rebuilds its states if another version of the projections made them. */
export async function lockAndUpgrade(client: Connection, workspace: string): Promise<LockedHead> {
  const head = await lockWorkspace(client, workspace);
  if (head.projections !== catalogue.fingerprint) await replay(client, workspace, head.position);
  return head;
}

/**
 * Replaces a workspace's states by folding its log again: all of them, or `only` those of some
 * projections and their followers. The caller holds the lock.
 */
export async function replay(
  client: Connection,
  workspace: string,
  position: number,
  only?: ReadonlySet<Projection>,
): Promise<void> {
  const dropped = only && [...only].flatMap((one) => [one, ...catalogue.followersOf(one)]);
  await dropStates(
    client,
    workspace,
    dropped?.map(({ name }) => name),
  );
  const unfolded = [...catalogue.events.keys()].filter(
    (type) => !catalogue.foldsOf(type).some(({ projection }) => only?.has(projection) ?? true),
  );
  const states = new StateBuilder(client, workspace, only);
  for await (const batch of new StoredLog(client, workspace).stored(position, unfolded)) {
    await states.add(batch.map(openEvent));
  }
  await states.finish();
  await client.query('UPDATE workspaces SET projections = $2 WHERE id = $1', [
    workspace,
    catalogue.fingerprint,
  ]);
}
