import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';
import { ROLES } from '@/server/workspace/core/roles';

const member = z.uuid();
const role = z.enum(ROLES);

export const MemberAdded = defineEvent({
  type: 'MemberAdded',
  schema: z.object({
    member,
    role,
    /** How they came in. A simulated member belongs to an example, and has no account. */
    by: z.enum(['founding', 'invitation', 'owner', 'administration', 'simulation']),
  }),
  describe(data, say) {
    if (data.by === 'invitation') return `accepted an invitation, as ${data.role}`;
    if (data.by === 'administration') return `joined as ${data.role}, by right of administration`;
    if (data.by === 'founding')
      return `set the workspace up for its ${data.role}, ${say.member(data.member)}`;
    return `added ${say.member(data.member)} as ${data.role}`;
  },
});

export const RoleChanged = defineEvent({
  type: 'RoleChanged',
  /** `by` is set if the member took the role themselves, by accepting an owner's invitation. */
  schema: z.object({ member, role, by: z.literal('invitation').optional() }),
  describe: (data, say) =>
    data.by
      ? `accepted an invitation, which changed their role to ${data.role}`
      : `changed the role of ${say.member(data.member)} to ${data.role}`,
});

export const MemberRemoved = defineEvent({
  type: 'MemberRemoved',
  schema: z.object({ member }),
  describe: (data, say) => `removed ${say.member(data.member)} from the workspace`,
});
