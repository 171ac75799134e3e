import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { MemberAdded, MemberRemoved, RoleChanged } from './events';
import { members } from './members';

export const membersSubject: WorkspaceSubject = {
  events: [MemberAdded, RoleChanged, MemberRemoved],
  projections: [members],
};
