import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { consultLearner } from './consult';
import { GuidanceSet, LearnerConsulted } from './events';
import { guidance } from './guidance';

export const guidanceSubject: WorkspaceSubject = {
  events: [GuidanceSet, LearnerConsulted],
  projections: [guidance],
  jobs: [consultLearner],
};
