import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { wishes, WishesSet } from '@/server/workspace/data/concepts/wishes';
import { adviseOnMethods } from './advice';
import { LearningCancelled, LearningFailed, LearningFinished, LearningRequested } from './events';
import { learnFromLabels } from './job';
import { labelLearner } from './relearn';
import { learningRuns } from './runs';
import { listCases } from './show';

export const learningSubject: WorkspaceSubject = {
  events: [LearningRequested, LearningFinished, LearningFailed, LearningCancelled, WishesSet],
  projections: [learningRuns, wishes],
  tasks: [adviseOnMethods, listCases],
  jobs: [learnFromLabels],
  learner: labelLearner,
};
