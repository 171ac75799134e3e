import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { ReleaseMade } from './events';
import { RuleLockChanged, ruleLocks } from './locks';
import { inForce, inForceBeforeUpgrade, releases, rules } from './releases';

export const releasesSubject: WorkspaceSubject = {
  events: [ReleaseMade, RuleLockChanged],
  projections: [releases, inForce, inForceBeforeUpgrade, rules, ruleLocks],
};
