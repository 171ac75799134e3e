import { z } from 'zod';
import { requireScope, requireSession } from '@/server/auth/caller';
import { label, mailableAddress } from '@/server/auth/fields';
import { invite, openInvitations, withdrawInvitation } from '@/server/auth/invitations';
import { listMemberAddresses } from '@/server/auth/people';
import { LIMITS } from '@/server/limits';
import { deleteWorkspace } from '@/server/store/delete';
import { ROLES } from '@/server/workspace/core/roles';
import { changeRole, removeMember } from '@/server/workspace/team/members/commands';
import { leaveWorkspace } from '@/server/workspace/team/members/leaving';
import { archiveWorkspace, restoreWorkspace } from '@/server/workspace/team/settings/archive';
import { renameWorkspace, setReviewPolicy } from '@/server/workspace/team/settings/commands';
import { commandProcedure, readProcedure } from '../procedures';
import { name, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const member = z.uuid().toLowerCase();
const role = z.enum(ROLES);

export const settingsRouter = router({
  rename: commandProcedure('manage')
    .meta(rest('POST', '/settings/name', 'Rename the workspace'))
    .input(z.object({ name }))
    .output(receipt)
    .mutation(({ ctx, input: { name } }) => ctx.run(renameWorkspace, { name }).then(makeReceipt)),

  setReviewPolicy: commandProcedure('manage')
    .meta(rest('POST', '/settings/review', 'Set the approvals that a release needs'))
    .input(
      z.object({
        requiredApprovals: z.int().min(1).max(LIMITS.requiredApprovals),
        selfApproval: z.boolean(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input: { requiredApprovals, selfApproval } }) =>
      ctx.run(setReviewPolicy, { requiredApprovals, selfApproval }).then(makeReceipt),
    ),

  archive: commandProcedure('manage')
    .meta(rest('POST', '/archive', 'Archive the workspace, which makes it read-only'))
    .output(receipt)
    .mutation(({ ctx }) => ctx.run(archiveWorkspace, null).then(makeReceipt)),

  restore: commandProcedure('manage')
    .meta(rest('POST', '/restore', 'Restore the workspace from the archive'))
    .output(receipt)
    .mutation(({ ctx }) => ctx.run(restoreWorkspace, null).then(makeReceipt)),

  delete: commandProcedure('manage')
    .meta(rest('POST', '/delete', 'Delete the workspace and all that it holds, for good'))
    .input(z.object({ name: name.describe('It must be the workspace’s name.') }))
    .output(z.object({ deleted: z.literal(true) }))
    .mutation(async ({ ctx: { database, view, viewer }, input: { name } }) => {
      await deleteWorkspace(database, view.workspace, { actor: viewer.id, name });
      return { deleted: true };
    }),

  changeRole: commandProcedure('manage')
    .meta(rest('POST', '/members/{member}/role', "Change a member's role"))
    .input(z.object({ member, role }))
    .output(receipt)
    .mutation(({ ctx, input: { member, role } }) =>
      ctx.run(changeRole, { member, role }).then(makeReceipt),
    ),

  removeMember: commandProcedure('manage')
    .meta(rest('POST', '/members/{member}/remove', 'Remove a member'))
    .input(z.object({ member }))
    .output(receipt)
    .mutation(({ ctx, input: { member } }) => ctx.run(removeMember, { member }).then(makeReceipt)),

  leave: commandProcedure('read').mutation(({ ctx }) => {
    requireScope(ctx.caller, { writes: true, workspaceId: ctx.view.workspace });
    return ctx.run(leaveWorkspace, null).then(makeReceipt);
  }),

  addresses: readProcedure('manage').query(({ ctx }) =>
    listMemberAddresses(ctx.database, ctx.view),
  ),

  invitations: readProcedure('manage').query(({ ctx }) =>
    openInvitations(ctx.database, ctx.view.workspace),
  ),

  invite: commandProcedure('manage')
    .input(z.object({ role, note: label.default(''), email: mailableAddress.optional() }))
    .mutation(({ ctx: { database, view, caller }, input: { role, note, email } }) => {
      requireSession(caller);
      return invite(database, view.workspace, { inviter: caller.userId, role, note, email });
    }),

  withdrawInvitation: commandProcedure('manage')
    .input(z.object({ id: z.uuid() }))
    .mutation(({ ctx, input }) => withdrawInvitation(ctx.database, ctx.view.workspace, input.id)),
});
