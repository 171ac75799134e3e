import type { Subject } from '@/server/workspace/core/subject';
import { ReleaseMade } from './events';
import { inForce, inForceBeforeUpgrade, releases, rules } from './releases';

export const releasesSubject: Subject = {
  events: [ReleaseMade],
  projections: [releases, inForce, inForceBeforeUpgrade, rules],
};
