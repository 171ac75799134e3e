import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { answerQuery, promotedSolution } from './answer';
import { QueryAsked, SolutionJudged, VerdictWithdrawn } from './events';
import { buildQuery, completeValue } from './form';
import { verdicts } from './queries';
import { listSolutions, prepareVerdict } from './solutions';
import { listStarters } from './suggestions';
import { explainFailure } from './why-not';

export const querySubject: WorkspaceSubject = {
  events: [QueryAsked, SolutionJudged, VerdictWithdrawn],
  projections: [verdicts],
  tasks: [
    answerQuery,
    promotedSolution,
    listSolutions,
    prepareVerdict,
    explainFailure,
    listStarters,
    buildQuery,
    completeValue,
  ],
};
