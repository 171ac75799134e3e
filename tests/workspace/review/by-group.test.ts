import { expect, test } from 'vitest';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { listRows } from '@/server/workspace/cases/rows';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { chooseMethod, startLearning } from '@/server/workspace/inquiries/learning/commands';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { reportGroupsOfResult } from '@/server/workspace/review/impact/by-group/report';
import { concept, openTeam } from '../cases/support';
import { operate } from './releases/support';

/**
 * Claims are paid up to 500. Women, the even rows, claim 100 to 500 and men 100 to 1,000, so a rule
 * on the amount pays all women and half the men. Three people give another sex.
 */
const CLAIMS = Array.from({ length: 203 }, (_, n) => {
  const sex = n >= 200 ? 'X' : n % 2 === 0 ? 'F' : 'M';
  const amount = 100 * (1 + (Math.floor(n / 2) % (sex === 'M' ? 10 : 5)));
  const age = 20 + (Math.floor(n / 20) % 5) * 10;
  return [`c${n}`, amount, sex, age, `p${n % 2}`, amount <= 500 ? 'yes' : 'no'].join();
});

async function openClaims(protect = ['Sex', 'Age']) {
  const team = await openTeam();
  const files = {
    'claims.csv': ['Claim,Amount,Sex,Age,Payer,Paid', ...CLAIMS].join('\n'),
    'payers.csv': 'Payer,Faith\np0,One\np1,Another',
  };
  const choose = (...names) =>
    names.filter((name) => protect.includes(name)).map((name) => ({ name, role: 'protected' }));
  const tables = [
    { name: 'claims', id: 'Claim', columns: choose('Sex', 'Age') },
    { name: 'payers', id: 'Payer', columns: choose('Faith') },
  ];
  await importFiles(team.workspace, team.owner, files, { label: 'Paid', tables });
  return { ...operate(team), ...team };
}

const upTo = (limit) => `paid(C) :- amount(C, A), A =< ${limit}.`;
const findCheck = ({ checks }, kind) => checks.find((check) => check.kind === kind);
const findColumn = ({ columns }, header) => columns.find((column) => column.header === header);

test('a proposal gives outcomes and errors for each group, before and after', async () => {
  const team = await openClaims();
  await team.release([upTo(300)]);
  const assessed = await team.assess(await team.propose([upTo(600)], [1]));
  const sex = findColumn(assessed.byGroup, 'Sex');
  const side = (yes, wrong) => ({
    outcomes: [
      ...(yes < 100 ? [{ outcome: 'no', count: 100 - yes }] : []),
      { outcome: 'yes', count: yes },
    ],
    judged: 100,
    wrong,
  });
  expect(sex.groups).toMatchObject([
    { name: 'F', cases: 100, before: side(60, 40), after: side(100, 0) },
    { name: 'M', cases: 100, before: side(30, 20), after: side(60, 10) },
  ]);
  expect(sex.leftOut).toBe(3);
  expect(assessed.byGroup.hasBefore).toBe(true);
  expect(findCheck(assessed, 'groups')).toMatchObject({
    status: 'warning',
    details: [
      'Sex: 100% of “F” (100 of 100) get “yes”, against 60% of “M” (60 of 100).',
      'Sex: 10% of “M” (10 of 100) are decided wrongly, against 0% of “F” (0 of 100).',
    ],
  });
  expect(assessed.obstacles.join()).not.toContain('gap');
});

test("each group's filter opens its cases, also for bands and for a linked row's column", async () => {
  const team = await openClaims(['Age', 'Faith']);
  const proposal = await team.propose([upTo(500)]);
  const { columns } = (await team.assess(proposal)).byGroup;
  expect(columns.map(({ header, groups }) => [header, groups.length])).toEqual([
    ['Age', 5],
    ['Payer: Faith', 2],
  ]);
  for (const { id, groups } of columns) {
    for (const { tests, after } of groups) {
      const where = [
        ...tests.map(({ test, values }) => makeFilter(id, test, ...values)),
        `${COLUMN.outcome}:is:yes`,
      ];
      expect((await team.ask(listRows, { proposal, where })).total).toBe(
        after.outcomes.at(-1).count,
      );
    }
  }
});

test('groups that are treated alike pass, and with nothing protected nothing is said', async () => {
  const alike = await openClaims(['Age']);
  const assessed = await alike.assess(await alike.propose([upTo(500)]));
  expect(findCheck(assessed, 'groups').status).toBe('passed');
  expect(findCheck(assessed, 'protected').status).toBe('passed');

  const plain = await openClaims([]);
  const unprotected = await plain.assess(await plain.propose(["paid(C) :- sex(C, 'F')."]));
  expect(unprotected.byGroup.columns).toEqual([]);
  expect(findCheck(unprotected, 'groups') ?? findCheck(unprotected, 'protected')).toBeUndefined();
});

test.each([
  ['directly', "paid(C) :- sex(C, 'F').", 'Sex'],
  ['under a negation', "paid(C) :- amount(C, _), \\+ sex(C, 'M').", 'Sex'],
  ['through a helper', 'paid(C) :- young(C).', 'Age'],
  ['through a link', "paid(C) :- payer(C, P), payer_faith(P, 'One').", 'Faith'],
])('a rule that uses a protected column %s cannot be released', async (_, rule, header) => {
  const team = await openClaims(['Sex', 'Age', 'Faith']);
  await team.save('helpers', 'young(C) :- age(C, A), A < 30.');
  const proposal = await team.propose([rule]);
  expect(findCheck(await team.assess(proposal), 'protected')).toMatchObject({
    status: 'failed',
    details: [expect.stringContaining(`uses ${header}.`)],
  });
  await expect(approveAndPromote(team.workspace, team.reviewer, proposal)).rejects.toThrow(
    `No rule may use a protected column: ${header}.`,
  );
});

test('a helper cannot bring a protected column into a released rule', async () => {
  const team = await openClaims();
  await team.save('helpers', 'easy(C) :- amount(C, A), A < 300.');
  await team.release(['paid(C) :- easy(C).']);
  await team.save('helpers', 'easy(C) :- age(C, A), A < 30.');
  const refresh = await operate(team).propose('paid', { kind: 'refresh' });
  expect(findCheck(await team.assess(refresh), 'protected').status).toBe('failed');
});

test('a learned result is reported by group before anyone proposes it', async () => {
  const { workspace, owner } = await openClaims();
  const choice = await chooseMethod('auto');
  const [started] = await workspace.run(owner, startLearning, { concept, folds: 0, ...choice });
  await workspace.runJobs();
  const report = await workspace.compute(reportGroupsOfResult, { inquiry: started.position });
  expect(report).toMatchObject({ hasBefore: false, untried: 0 });
  expect(report.gaps).toEqual([
    'Sex: 100% of “F” (100 of 100) get “yes”, against 50% of “M” (50 of 100).',
  ]);
});
