import { defineCommand, requireActor } from '@/server/workspace/core/command';
import { removeMember } from './commands';
import { MemberRemoved } from './events';
import { findRole } from './members';

/** Any member may remove themselves, on the same terms as an owner may remove them. */
export const leaveWorkspace = defineCommand({
  name: 'LeaveWorkspace',
  permission: 'read',
  load: (view, _: null, actor) =>
    removeMember.load(view, { member: requireActor({ actor }) }, actor),
  decide: (_, state, moment) =>
    removeMember.decide({ member: requireActor(moment) }, state, moment),
});

/**
 * Removes a member whose account is erased, even the last owner. An administrator can join a
 * workspace that has no owner.
 */
export const removeErasedMember = defineCommand({
  name: 'RemoveErasedMember',
  permission: 'system',
  load: (view, input: { member: string }) => findRole(view, input.member),
  decide: (input, role) => (role ? [MemberRemoved.with(input)] : []),
});
