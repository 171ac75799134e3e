import { PrecedentError } from '@/server/errors';
import { type Command, defineCommand } from '@/server/workspace/core/command';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { renameWorkspace, setReviewPolicy } from './commands';
import { WorkspaceArchived, WorkspaceRestored } from './events';

export const ARCHIVED = 'archived';

export const archiving: Projection<boolean> = {
  name: 'archiving',
  folds: [
    on(WorkspaceArchived, () => put(ARCHIVED, true)),
    on(WorkspaceRestored, () => put(ARCHIVED, false)),
  ],
};

export const isArchived = async (view: View) => (await view.get(archiving, ARCHIVED)) ?? false;

export const archiveWorkspace = defineCommand({
  name: 'ArchiveWorkspace',
  permission: 'manage',
  load: isArchived,
  decide: (_: null, archived) => (archived ? [] : [WorkspaceArchived.with({})]),
});

export const restoreWorkspace = defineCommand({
  name: 'RestoreWorkspace',
  permission: 'manage',
  load: isArchived,
  decide: (_: null, archived) => (archived ? [WorkspaceRestored.with({})] : []),
});

/**
 * An archive stops all work and freezes the settings. Owners can still decide who may read it, and
 * erase what must not be kept. Members can leave, and a job that was running still records its result.
 */
export function isStoppedByArchive({ name, permission }: Pick<Command, 'name' | 'permission'>) {
  const isWork = permission === 'contribute' || permission === 'curate' || permission === 'review';
  return isWork || name === renameWorkspace.name || name === setReviewPolicy.name;
}

export async function refuseIfArchived(view: View): Promise<void> {
  if (!(await isArchived(view))) return;
  const message =
    'This workspace is archived, so it cannot be changed. An owner can restore it in Settings.';
  throw new PrecedentError('conflict', message);
}
