import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import type { Role } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { MemberAdded, MemberRemoved, RoleChanged } from './events';

/** A present or former member. Former members are kept, because the log still names them. */
export interface Member {
  readonly id: string;
  readonly role: Role;
  readonly active: boolean;
  readonly simulated: boolean;
  readonly joined: number;
  /** The position of the event that gave them their present role. */
  readonly roleSince: number;
}

export const members: Projection<Member> = {
  name: 'member',
  version: 2,
  index: (member) => (member.active ? [member.role, member.joined] : undefined),
  folds: [
    on(MemberAdded, ({ data, position }) =>
      put(data.member, {
        id: data.member,
        role: data.role,
        active: true,
        simulated: data.by === 'simulation',
        joined: position,
        roleSince: position,
      }),
    ),
    on(RoleChanged, ({ data, position }) =>
      update(data.member, (was) => ({ ...was, role: data.role, roleSince: position })),
    ),
    on(MemberRemoved, ({ data }) => update(data.member, (was) => ({ ...was, active: false }))),
  ],
};

export async function findRole(view: View, id: string | null): Promise<Role | undefined> {
  const member = id === null ? undefined : await view.get(members, id);
  return member?.active ? member.role : undefined;
}
