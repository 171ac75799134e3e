import { PrecedentError } from '@/server/errors';
import { requirePermission } from '@/server/workspace/core/roles';
import { findRole } from '@/server/workspace/team/members/members';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import type { Database } from './database';
import { announceDeletion } from './deletions';
import { deleteLog } from './log/delete-log';
import { lockAndUpgrade } from './log/replay';
import { StoredView } from './log/stored-view';
import { inTransaction } from './log/transaction';

/** Deletes a workspace for good. Under its lock, the actor must be an owner and `name` its name. */
export async function deleteWorkspace(
  { pool }: Database,
  workspace: string,
  { actor, name }: { actor: string; name: string },
): Promise<void> {
  await inTransaction(pool, async (client) => {
    const { position } = await lockAndUpgrade(client, workspace);
    const view = new StoredView(client, workspace, position);
    const [role, settings] = await Promise.all([findRole(view, actor), loadSettings(view)]);
    requirePermission(role, 'manage');
    if (name.trim() !== settings.name) {
      const message = 'That is not the name of this workspace, so nothing was deleted.';
      throw new PrecedentError('bad-input', message);
    }
    await deleteLog(client, workspace);
  });
  announceDeletion(workspace);
}
