import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { ReleaseMade } from './events';
import { inForce, inForceBeforeUpgrade, releases, rules } from './releases';

export const releasesSubject: WorkspaceSubject = {
  events: [ReleaseMade],
  projections: [releases, inForce, inForceBeforeUpgrade, rules],
};
