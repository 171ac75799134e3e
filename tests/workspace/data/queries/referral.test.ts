import { expect, it } from 'vitest';
import { readGoal } from '@/server/logic/syntax/read';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { answerQuery } from '@/server/workspace/data/queries/answer';
import { findSolutions } from '@/server/workspace/data/queries/solutions';
import { withSources } from '../../review/releases/support';

const policy =
  'approved(C) :- cost(C, N), (N =< 100 -> true ; throw(refer)). broken :- throw(oops).';

it('answers that the rules refer a case, and still refuses any other exception', async () => {
  const { workspace } = await withSources({ policy });
  const ask = async (goal) => (await workspace.compute(answerQuery, { goal })).data.outcome;
  expect([await ask('approved(a)'), await ask('approved(b)')]).toEqual(['solved', 'referred']);
  await expect(ask('broken')).rejects.toThrow('oops');
});

it('lists the solutions that come before a referred case', async () => {
  const knowledge = await loadWorkspaceKnowledge((await withSources({ policy })).workspace);
  const { solutions, ending } = findSolutions(knowledge, readGoal('approved(X)'), 1e5, 5);
  expect([solutions.length, ending.kind]).toEqual([1, 'referred']);
});
