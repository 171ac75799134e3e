import type { Subject } from '@/server/workspace/core/subject';
import { MemberAdded, MemberRemoved, RoleChanged } from './events';
import { members } from './members';

export const membersSubject: Subject = {
  events: [MemberAdded, RoleChanged, MemberRemoved],
  projections: [members],
};
