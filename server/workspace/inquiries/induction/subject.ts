import type { Subject } from '@/server/workspace/core/subject';
import * as events from './events';
import { inductions, inquiryBySolution } from './inductions';
import { inductionOverview } from './overview';
import { inductionLearner, prepareProposal } from './proposing';
import { chooseQuestion } from './questions';
import { analyseSolution } from './start';
import { suggestRules } from './suggestions';
import { waitingInquiries } from './waiting';

export const inductionSubject: Subject = {
  events: Object.values(events),
  projections: [inductions, inquiryBySolution],
  tasks: [analyseSolution, inductionOverview, prepareProposal, suggestRules],
  jobs: [chooseQuestion],
  learner: inductionLearner,
  waiting: waitingInquiries,
};
