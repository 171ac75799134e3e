import type { Subject } from '@/server/workspace/core/subject';
import { ReviewPolicySet, WorkspaceCreated, WorkspaceRenamed } from './events';
import { settings } from './settings';

export const settingsSubject: Subject = {
  events: [WorkspaceCreated, WorkspaceRenamed, ReviewPolicySet],
  projections: [settings],
};
