import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { prepareChallenge } from './commands';
import { decideCases, readOneCase, redecide, tryToRedecide } from './decide';
import { challenges } from './decisions';
import { DecisionChallenged, DecisionMade } from './events';
import { challengeForm, decisionForm } from './form';
import { incompleteCases } from './incomplete-cases';
import { previewFile } from './preview';

export const decisionsSubject: WorkspaceSubject = {
  events: [DecisionMade, DecisionChallenged],
  projections: [challenges, incompleteCases],
  tasks: [
    decideCases,
    readOneCase,
    redecide,
    tryToRedecide,
    decisionForm,
    challengeForm,
    previewFile,
    prepareChallenge,
  ],
};
