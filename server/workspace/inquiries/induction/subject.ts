import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import * as events from './events';
import { inductions, inquiryBySolution } from './inductions';
import { inductionOverview } from './overview';
import { inductionLearner } from './mode';
import { chooseQuestion } from './questions';
import { analyseSolution } from './start';
import { suggestRules } from './suggestions';

export const inductionSubject: WorkspaceSubject = {
  events: Object.values(events),
  projections: [inductions, inquiryBySolution],
  tasks: [analyseSolution, inductionOverview, suggestRules],
  jobs: [chooseQuestion],
  learner: inductionLearner,
};
