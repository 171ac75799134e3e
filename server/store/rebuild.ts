import type { Database } from './database';
import { lockWorkspace } from './log/locks';
import { replay } from './log/replay';
import { inTransaction } from './log/transaction';

/** Drops a workspace's projections and replays its log. Readers see the old ones until it ends. */
export function rebuildProjections({ pool }: Database, workspace: string): Promise<number> {
  return inTransaction(pool, async (client) => {
    const head = await lockWorkspace(client, workspace);
    await replay(client, workspace, head.position);
    return head.position;
  });
}
