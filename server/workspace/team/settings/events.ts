import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';

export const WorkspaceCreated = defineEvent({
  type: 'WorkspaceCreated',
  schema: z.object({ name: z.string(), example: z.string().nullable() }),
  describe: ({ name, example }) =>
    `created the workspace “${name}”${example ? `, from the ${example} example` : ''}`,
});

export const WorkspaceRenamed = defineEvent({
  type: 'WorkspaceRenamed',
  schema: z.object({ name: z.string() }),
  describe: ({ name }) => `renamed the workspace “${name}”`,
});

export const ReviewPolicySet = defineEvent({
  type: 'ReviewPolicySet',
  schema: z.object({ requiredApprovals: z.int().min(1), selfApproval: z.boolean() }),
  describe: ({ requiredApprovals, selfApproval }) =>
    `required ${requiredApprovals} approval${requiredApprovals === 1 ? '' : 's'} for a release, ` +
    `and ${selfApproval ? 'allowed' : 'forbade'} authors to approve their own proposals`,
});

export const WorkspaceArchived = defineEvent({
  type: 'WorkspaceArchived',
  schema: z.object({}),
  describe: () => 'archived the workspace',
});

export const WorkspaceRestored = defineEvent({
  type: 'WorkspaceRestored',
  schema: z.object({}),
  describe: () => 'restored the workspace from the archive',
});
