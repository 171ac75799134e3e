import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { describeWaitingQueues } from '@/server/workspace/labelling/labels/waiting';
import * as events from './events';
import { inductions, inquiryBySolution, openInductions } from './inductions';
import { inductionOverview } from './overview';
import { inductionLearner } from './mode';
import { listQuestionQueues, resettleQuestions } from './question-queues';
import { chooseQuestion } from './questions';
import { analyseSolution } from './start';
import { suggestRules } from './suggestions';

export const inductionSubject: WorkspaceSubject = {
  events: Object.values(events),
  projections: [inductions, inquiryBySolution, openInductions],
  tasks: [analyseSolution, inductionOverview, suggestRules],
  jobs: [resettleQuestions, chooseQuestion],
  learner: inductionLearner,
  waiting: async (view, viewer) =>
    describeWaitingQueues(await listQuestionQueues(view, viewer), viewer),
};
