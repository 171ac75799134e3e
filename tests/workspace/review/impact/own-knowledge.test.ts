import { expect, it } from 'vitest';
import { holds } from '@/server/logic/solve';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { examineRule } from '@/server/workspace/review/impact/repair';
import { compileBeforeAndAfter } from '@/server/workspace/review/impact/situation';
import { modest, withSources } from '../releases/support';

const concept = 'approved/1';
const rule = 'approved(C) :- modest(C).';
/** The proposal's own helper has the name of a source's, and is more generous. */
const change = { kind: 'edit', add: [rule], retire: [], helpers: [modest(200)] };

async function given() {
  const team = await withSources({ policy: modest(100) });
  await team.workspace.run(team.owner, declareConcept, {
    concept,
    kind: 'definition',
    classes: null,
  });
  return team;
}

it('tries a rule in the editor with the helpers that it would be released with', async () => {
  const { workspace, owner } = await given();
  const viewer = { id: owner, role: 'owner' };
  const { unlabelled } = await workspace.compute(examineRule, { concept, change, rule, viewer });
  expect(unlabelled.map((one) => one.case)).toEqual(['approved(a)', 'approved(b)']);
});

it('tries an added condition on another concept with the release of that concept', async () => {
  const { workspace, release } = await given();
  await release('large', 'large(C) :- cost(C, N), N > 100.');
  const situation = await compileBeforeAndAfter(workspace, concept, change, { isDraft: true });
  const knowledge = situation.linkVariants([readClause('approved(C) :- modest(C), large(C).')]);
  expect(holds(knowledge, readGoal('modest(b), large(b)'))).toBe('yes');
});
