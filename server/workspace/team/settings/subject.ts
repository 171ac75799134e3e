import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { archiving } from './archive';
import {
  ReviewPolicySet,
  WorkspaceArchived,
  WorkspaceCreated,
  WorkspaceRenamed,
  WorkspaceRestored,
} from './events';
import { settings } from './settings';

export const settingsSubject: WorkspaceSubject = {
  events: [
    WorkspaceCreated,
    WorkspaceRenamed,
    ReviewPolicySet,
    WorkspaceArchived,
    WorkspaceRestored,
  ],
  projections: [settings, archiving],
};
