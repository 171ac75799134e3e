import { PrecedentError } from '@/server/errors';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import { may, type Role } from '@/server/workspace/core/roles';
import { findRole } from '@/server/workspace/team/members/members';
import { InquiryClosed } from './events';
import { loadInquiry } from './inquiries';

/** Work that a member has started may be ended by that member, a reviewer or an owner. */
export function mayEndWork(
  startedBy: string | null,
  member: { id: string; role: Role | undefined },
): boolean {
  const { id, role } = member;
  return role !== undefined && may(role, id === startedBy ? 'contribute' : 'review');
}

export const closeInquiry = defineCommand({
  name: 'CloseInquiry',
  permission: 'contribute',
  load: (view, input: { inquiry: number }, actor) =>
    Promise.all([loadInquiry(view, input.inquiry), findRole(view, actor)]),
  decide({ inquiry }, [{ concept, open, startedBy }, role], moment) {
    if (!mayEndWork(startedBy, { id: requireActor(moment), role })) {
      throw new PrecedentError(
        'forbidden',
        'Only the person who started an inquiry, a reviewer or an owner may close it.',
      );
    }
    return open ? [InquiryClosed.with({ concept, inquiry })] : [];
  },
});
