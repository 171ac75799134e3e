import { PrecedentError } from '@/server/errors';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { MemberAdded } from '../members/events';
import { ReviewPolicySet, WorkspaceCreated, WorkspaceRenamed } from './events';
import { type ReviewPolicy, loadSettings } from './settings';

/** The actor, if there is one, becomes the first owner. */
export const createWorkspace = defineCommand({
  name: 'CreateWorkspace',
  permission: 'system',
  load: nothing,
  decide({ name, example }: { name: string; example?: string }, _, { actor, position }) {
    if (position !== 1) throw new PrecedentError('conflict', 'That workspace exists already.');
    return [
      WorkspaceCreated.with({ name, example: example ?? null }),
      ...(actor ? [MemberAdded.with({ member: actor, role: 'owner', by: 'founding' })] : []),
    ];
  },
});

export const renameWorkspace = defineCommand({
  name: 'RenameWorkspace',
  permission: 'manage',
  load: loadSettings,
  decide: (input: { name: string }, { name }) =>
    input.name === name ? [] : [WorkspaceRenamed.with(input)],
});

export const setReviewPolicy = defineCommand({
  name: 'SetReviewPolicy',
  permission: 'manage',
  load: loadSettings,
  decide: (input: ReviewPolicy, { requiredApprovals, selfApproval }) =>
    input.requiredApprovals === requiredApprovals && input.selfApproval === selfApproval
      ? []
      : [ReviewPolicySet.with(input)],
});
