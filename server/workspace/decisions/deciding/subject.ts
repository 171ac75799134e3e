import type { Subject } from '@/server/workspace/core/subject';
import { prepareChallenge } from './commands';
import { decideCases, readOneCase, redecide } from './decide';
import { challenges } from './decisions';
import { DecisionChallenged, DecisionMade } from './events';
import { decisionForm } from './form';
import { previewFile } from './preview';

export const decisionsSubject: Subject = {
  events: [DecisionMade, DecisionChallenged],
  projections: [challenges],
  tasks: [decideCases, readOneCase, redecide, decisionForm, previewFile, prepareChallenge],
};
