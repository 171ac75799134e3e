import type { Subject } from '@/server/workspace/core/subject';
import { prepareChallenge } from './commands';
import { decideCases, decisionForm, readOneCase, redecide } from './decide';
import { challenges } from './decisions';
import { DecisionChallenged, DecisionMade } from './events';

export const decisionsSubject: Subject = {
  events: [DecisionMade, DecisionChallenged],
  projections: [challenges],
  tasks: [decideCases, readOneCase, redecide, decisionForm, prepareChallenge],
};
