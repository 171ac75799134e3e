import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { coversRole, type Role } from '@/server/workspace/core/roles';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { MemberAdded, MemberRemoved, RoleChanged } from './events';
import { type Member, members, findRole } from './members';

/**
 * Adds a member. The caller has already checked their right to join, such as an invitation. An
 * existing member keeps their role.
 */
export const admitMember = defineCommand({
  name: 'AdmitMember',
  permission: 'system',
  load: (view, input: DataOf<typeof MemberAdded>) => findRole(view, input.member),
  decide: (input, role) => (role ? [] : [MemberAdded.with(input)]),
});

/** Adds the holder of an invitation, or gives a member the invited role if theirs does not cover it. */
export const admitInvitedMember = defineCommand({
  name: admitMember.name,
  permission: 'system',
  load: (view, input: { member: string; role: Role }) => findRole(view, input.member),
  decide(input, role) {
    const invited = { ...input, by: 'invitation' } as const;
    if (!role) return [MemberAdded.with(invited)];
    return coversRole(role, input.role) ? [] : [RoleChanged.with(invited)];
  },
});

async function loadMember(view: View, id: string) {
  const [member, owners] = await Promise.all([
    view.get(members, id),
    list(view, members, { indexed: true, prefix: 'owner' }),
  ]);
  return { member: requireFound(member?.active ? member : undefined, 'such member'), owners };
}

function keepAnOwner(member: Member, owners: readonly Member[]): void {
  if (
    member.role !== 'owner' ||
    owners.some(({ id, simulated }) => id !== member.id && !simulated)
  ) {
    return;
  }
  throw new PrecedentError('conflict', 'A workspace needs an owner. Make someone else one first.');
}

export const changeRole = defineCommand({
  name: 'ChangeRole',
  permission: 'manage',
  load: (view, input: { member: string; role: Role }) => loadMember(view, input.member),
  decide(input, { member, owners }) {
    if (member.role === input.role) return [];
    keepAnOwner(member, owners);
    return [RoleChanged.with(input)];
  },
});

export const removeMember = defineCommand({
  name: 'RemoveMember',
  permission: 'manage',
  load: (view, input: { member: string }) => loadMember(view, input.member),
  decide(input, { member, owners }) {
    keepAnOwner(member, owners);
    return [MemberRemoved.with(input)];
  },
});
