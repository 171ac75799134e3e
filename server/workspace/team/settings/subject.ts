import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { ReviewPolicySet, WorkspaceCreated, WorkspaceRenamed } from './events';
import { settings } from './settings';

export const settingsSubject: WorkspaceSubject = {
  events: [WorkspaceCreated, WorkspaceRenamed, ReviewPolicySet],
  projections: [settings],
};
