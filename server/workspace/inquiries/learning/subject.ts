import type { Subject } from '@/server/workspace/core/subject';
import { list } from '@/server/workspace/core/view';
import { adviseOnMethods } from './advice';
import { LearningCancelled, LearningFailed, LearningFinished, LearningRequested } from './events';
import { learnFromLabels } from './job';
import { labelLearner } from './relearn';
import { learningRuns, readyFor } from './runs';
import { listCases } from './show';

const RESULTS_COUNTED = 20;

export const learningSubject: Subject = {
  events: [LearningRequested, LearningFinished, LearningFailed, LearningCancelled],
  projections: [learningRuns],
  tasks: [adviseOnMethods, listCases],
  jobs: [learnFromLabels],
  learner: labelLearner,
  async waiting(view, viewer) {
    const range = {
      indexed: true,
      prefix: readyFor(viewer.id),
      descending: true,
      limit: RESULTS_COUNTED,
    };
    const ready = await list(view, learningRuns, range);
    if (!ready[0]) return [];
    return [
      {
        title: 'Learned rules to look at',
        detail: 'Propose them, or close the inquiry.',
        link: ready.length === 1 ? `/inquiries/${ready[0].inquiry}` : '/inquiries',
        count: ready.length,
      },
    ];
  },
};
