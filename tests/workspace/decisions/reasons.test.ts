import { beforeAll, expect, it } from 'vitest';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { removeSource } from '@/server/workspace/data/knowledge/commands';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { claimsWorkspace } from '../../support/claims';

const concept = 'ok/1';
const CSV = `id,Spent,Filed,Team,ok
a,10,2025-08-30 09:00,North,yes
b,900,2025-09-02 12:30,South,no
c,20,2025-07-01 08:15,North,yes
`;
let team;
let helpers;

beforeAll(async () => {
  team = await claimsWorkspace();
  await importFiles(team.workspace, team.owner, { 'bills.csv': CSV }, { label: 'ok' });
  helpers = await addSource(
    team.workspace,
    team.owner,
    'helpers',
    'modest(B) :- spent(B, S), S =< 500.',
  );
  await team.release(
    [
      "ok(B) :- team(B, 'North'), filed(B, D), D < 20250901, modest(B).",
      'ok(B) :- spent(B, S), S > 5000, throw(refer).',
    ],
    { concept },
  );
});

async function explain(values) {
  const viewer = { id: team.owner, role: 'owner' };
  const cases = [{ values: { Team: 'North', Filed: '2025-08-31 10:00', Spent: 40, ...values } }];
  const [{ outcome, reasons }] = await team.workspace.compute(decideCases, {
    concept,
    viewer,
    cases,
  });
  return [outcome, ...reasons];
}

it('gives one sentence for each condition, through helpers, with a date as a date', async () => {
  expect(await explain({})).toEqual([
    'yes',
    'Team is North',
    expect.stringMatching(/^Filed is 2025-08-31 10:00(:00)?, which is .*2025-0(8-31|9-01)$/),
    'Spent is 40, which is at most 500',
  ]);
});

it.each([
  [
    { Filed: '2025-09-01 10:00' },
    /^Rule 1 does not apply: Filed is 2025-09-01 10:00(:00)?, which is .*2025-0/,
  ],
  [{ Team: null }, /^Rule 1 does not apply: Team is missing$/],
  [{ Spent: 620 }, /^Rule 1 does not apply: .*modest, since Spent is 620, which is more than 500$/],
])('names the condition that %j fails', async (values, reason) => {
  const [outcome, ...reasons] = await explain(values);
  expect(outcome).toBe('no');
  expect(reasons).toContainEqual(expect.stringMatching(reason));
});

it('says why a case is referred', async () => {
  expect(await explain({ Spent: 6000 })).toEqual([
    '(refer)',
    'Spent is 6000, which is more than 5000',
  ]);
});

it('stays as it was released when the helper is redefined', async () => {
  const before = await explain({});
  await team.workspace.run(team.owner, removeSource, { source: helpers });
  await addSource(team.workspace, team.owner, 'stricter', 'modest(B) :- spent(B, S), S =< 5.');
  expect(await explain({})).toEqual(before);
  expect((await explain({ Spent: 620 })).join()).toMatch(
    /apply: case_\d+ is not (a )?modest, since Spent is 620/,
  );
});
