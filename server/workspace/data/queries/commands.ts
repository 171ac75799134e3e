import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import type { Content } from '@/server/workspace/core/content';
import type { DataOf } from '@/server/workspace/core/event';
import { lastChange } from '../sources/sources';
import { QueryAsked, SolutionJudged, VerdictWithdrawn } from './events';
import { loadQuery, verdictKey, verdicts } from './queries';

export interface AnsweredQuery {
  readonly data: DataOf<typeof QueryAsked>;
  /** The position of the log at which the query was answered. */
  readonly answeredAt: number;
}

export const askQuery = defineCommand({
  name: 'AskQuery',
  permission: 'contribute',
  load: (view, _: AnsweredQuery) => view.get(lastChange, 'answers'),
  decide({ data, answeredAt }, changedAt = 0) {
    if (changedAt <= answeredAt) return [QueryAsked.with(data)];
    throw new PrecedentError(
      'conflict',
      'The knowledge changed while this was being answered. Ask again.',
    );
  },
});

interface SolutionName {
  readonly query: number;
  readonly solution: number;
}

export interface Judgement
  extends SolutionName, Pick<DataOf<typeof SolutionJudged>, 'accepted' | 'goal' | 'instance'> {
  readonly proof: Content;
}

export const judgeSolution = defineCommand({
  name: 'JudgeSolution',
  permission: 'contribute',
  contents: ({ proof }: Judgement) => [proof],
  load: (view, { query, solution }: Judgement, actor) =>
    Promise.all([loadQuery(view, query), view.get(verdicts, verdictKey(query, solution, actor))]),
  decide: (judgement, [{ concept }, earlier]) =>
    earlier?.accepted === judgement.accepted
      ? []
      : [SolutionJudged.with({ ...judgement, concept, proof: judgement.proof.hash })],
});

export const withdrawVerdict = defineCommand({
  name: 'WithdrawVerdict',
  permission: 'contribute',
  load: (view, { query, solution }: SolutionName, actor) =>
    view.get(verdicts, verdictKey(query, solution, actor)),
  decide: (_, verdict) =>
    verdict ? [VerdictWithdrawn.with({ ...verdict, verdict: verdict.id })] : [],
});
