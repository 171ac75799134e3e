import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCaseQuery, parseFilter, writeCaseQuery } from '@/server/workspace/cases/address';
import { writeFilter } from '@/server/workspace/cases/address';
import { explainCase, loadCaseHistory } from '@/server/workspace/cases/case-page';
import { measureDistributions } from '@/server/workspace/cases/distributions';
import { draftRule } from '@/server/workspace/cases/draft-rule';
import { listColumns, listRows, sayFilters } from '@/server/workspace/cases/rows';
import { listSavedViews, removeView, saveView } from '@/server/workspace/cases/saved-views';
import { exportCases, resolveSelection } from '@/server/workspace/cases/selection';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { propose } from '@/server/workspace/examples/propose';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { showResult } from '@/server/workspace/inquiries/learning/show';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { addInstances } from '@/server/workspace/labelling/labels/commands';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { CLAIMS, concept, identify, openClaims, openTeam } from './support';

const RULE = 'paid(C) :- amount(C, A), A =< 100.';
const claims = await openClaims();
await claims.release([RULE]);

test('a filter and a view survive their address, whatever text they hold', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a:|\\&=%@/ é\n'), minLength: 1 });
  fc.assert(
    fc.property(text, fc.array(text), (column, values) => {
      const filter = { column, test: 'one-of', values };
      expect(parseFilter(writeFilter(filter))).toEqual(filter);
      const query = { concept, search: column, where: [writeFilter(filter)], proposal: 7 };
      expect(parseCaseQuery(writeCaseQuery(query), concept)).toEqual(query);
    }),
    { seed: 1 },
  );
});

describe('the cases of an imported table', () => {
  test('come in the order of their rows, a page at a time, with values and outcomes', async () => {
    const first = await claims.ask(listRows, { limit: 4 });
    expect(first).toMatchObject({ total: 6, nextCursor: '4' });
    expect(first.items[2]).toMatchObject({
      ...{ name: 'c3', label: 'yes', outcome: 'no', rule: null, result: 'wrong' },
      values: { amount: 120, city: 'Oslo', filed: '2025-03-20' },
    });
    expect(first.items[0]).toMatchObject({ outcome: 'yes', rule: '1', standing: 'imported' });
    const rest = await claims.ask(listRows, { offset: 4 });
    expect(rest.items.map(({ values }) => values.amount)).toEqual([null, 300]);
    expect(rest.nextCursor).toBeNull();
  });

  test.each([
    ['amount:at-most:120', 'Amount is at most 120', ['c1', 'c3', 'c4']],
    ['amount:fails', 'Amount is missing', ['c5']],
    ['amount:above-column:budget', 'Amount is more than Budget', ['c2', 'c3']],
    ['City:is:oslo', 'City is Oslo', ['c2', 'c3']],
    ['city:none-of:Oslo|Bern', /^City is n/, ['c1', 'c5']],
    ['filed:between:2025-03-01|2025-03-31', /^Filed is/, ['c3', 'c4']],
    ['remark:mentions:cancel*|airport', /^Remark mentions/, ['c1', 'c4']],
    ['@result:is:wrong', 'Result is wrong', ['c3', 'c4']],
    ['@rule:is:1', 'Rule is 1', ['c1', 'c4']],
    ['@label:is-not-column:@outcome', 'Label is not Outcome', ['c3', 'c4']],
  ])('are filtered by %s', async (filter, words, names) => {
    expect(await claims.names({ where: [filter] })).toEqual(names);
    expect((await claims.ask(sayFilters, { where: [filter] }))[0].words).toMatch(words);
  });

  test.each([
    ['amount', /Write it as column:test:value/],
    ['size:is:1', /no column “size”/],
    ['city:at-most:3', /The tests for City are/],
    ['amount:is:lots', /lots/],
    ['amount:is-column:city', /cannot be compared/],
  ])('refuse the filter %s', async (filter, message) => {
    await expect(claims.names({ where: [filter] })).rejects.toThrow(message);
    expect((await claims.ask(sayFilters, { where: [filter] }))[0].problem).toMatch(message);
  });

  test('are searched without regard to case, accents or the order of words', async () => {
    expect(await claims.names({ search: 'ZURICH' })).toEqual(['c1', 'c5']);
    expect(await claims.names({ search: 'hotel taxi' })).toEqual(['c1']);
    expect(await claims.names({ search: '"at the hotel"' })).toEqual(['c4']);
    expect(await claims.names({ search: 'c10' })).toEqual(['c10']);
  });

  test('are sorted with missing values last', async () => {
    expect(await claims.names({ sort: 'amount' })).toEqual(['c1', 'c4', 'c3', 'c10', 'c2', 'c5']);
    expect(await claims.names({ sort: '-amount' })).toEqual(['c2', 'c10', 'c3', 'c4', 'c1', 'c5']);
    expect((await claims.names({ sort: '-@case' }))[0]).toBe('c10');
    expect(await claims.names({ sort: '@label' })).toEqual(['c2', 'c4', 'c1', 'c3', 'c5', 'c10']);
  });

  test('follow answers and further imports, and can be read as they were', async () => {
    const { workspace, owner, names, answer } = await openClaims();
    const where = ['@label:is:yes'];
    expect(await names({ where, sort: 'amount' })).toEqual(['c1', 'c3']);
    const earlier = workspace.at(workspace.position);
    await answer('annotator', 'c10', 'yes', 'Agreed by phone');
    expect(await names({ search: 'phone' })).toEqual(['c10']);
    const [{ source }] = await listImportedTables(workspace);
    const csv = `${CLAIMS}\nc11,5,9,Rome,2025-06-01,A coffee at the station,yes`;
    await importFiles(workspace, owner, { 'claims.csv': csv }, { label: 'Paid', source });
    expect(await names({ where, sort: 'amount' })).toEqual(['c11', 'c1', 'c3', 'c10']);
    const viewer = { id: 'x', role: 'auditor' };
    const request = { concept, where, viewer, people: [], offset: 0, limit: 9 };
    expect((await listRows.run(earlier, request, undefined)).total).toBe(2);
  });

  test('are exported as they are selected, and no selection is taken unseen', async () => {
    const query = { where: ['city:is:Oslo'], columns: ['@case', 'amount', '@label'] };
    const bytes = await claims.ask(exportCases, { ...query, format: 'csv', sort: 'amount' });
    expect(new TextDecoder().decode(bytes)).toBe(
      'Claim,Amount,Label\r\nc3,120,yes\r\nc2,900,no\r\n',
    );
    const except = [identify('c2')];
    expect(await claims.ask(resolveSelection, { ...query, except })).toEqual([identify('c3')]);
    await expect(claims.ask(resolveSelection, { ...query, expected: 3 })).rejects.toThrow(
      /2 cases/,
    );
  });
});

test('each bar of a distribution has a filter that finds exactly its cases', async () => {
  const line = (n) =>
    `c${n},${(n * n) % 97}.5,${n % 7 ? n % 3 : ''},town${n % 13},2025-0${1 + (n % 9)}-1${n % 10},` +
    `Some words about ${n % 2 ? 'trains' : 'hotels'} number ${n},${['yes', 'no', ''][n % 3]}`;
  const lines = Array.from({ length: 60 }, (_, n) => line(n));
  const { ask } = await openClaims([CLAIMS.split('\n')[0], ...lines].join('\n'));
  const { series, columns } = await ask(measureDistributions);
  expect(series.map(({ count }) => count)).toEqual([20, 20, 0, 20, 0]);
  const bars = columns.flatMap((column) => column.bars).filter(({ filter }) => filter);
  expect(bars.length).toBeGreaterThan(35);
  for (const { filter, counts } of bars) {
    const totals = [['@label:is:yes'], ['@label:is:no'], ['@label:fails']].map(
      async (label) => (await ask(listRows, { where: [filter, ...label] })).total,
    );
    expect([filter, ...(await Promise.all(totals))]).toEqual([
      filter,
      counts[0],
      counts[1],
      counts[3],
    ]);
  }
});

test('linked rows can be filtered, searched and made into a rule', async () => {
  const { workspace, owner, ask, names, propose } = await openTeam();
  const files = {
    'claims.csv': 'Claim,Amount,Paid\nc1,10,yes\nc2,20,no\nc3,30,no',
    'bills.csv': 'Bill,Claim,State,Total\nb1,c1,late,5\nb2,c2,settled,6\nb3,c2,settled,7',
  };
  const tables = [{ name: 'claims', id: 'Claim' }];
  await importFiles(workspace, owner, files, { label: 'Paid', tables });
  const sum = (await ask(listColumns)).find(({ id }) => id.startsWith('sum.'));
  const where = [`${sum.id}:above:10`];
  expect(await names({ where })).toEqual(['c2']);
  expect(await names({ search: 'late' })).toEqual(['c1']);
  const proposal = await propose([(await ask(draftRule, { where })).clause]);
  expect(await names({ proposal, where: ['@outcome:is:yes'] })).toEqual(['c2']);
});

test('a draft rule takes the cases that its filters found, and says what it left out', async () => {
  const where = ['city:one-of:Oslo|Bern', 'amount:above-column:budget', '@label:is:no'];
  const { clause, leftOut } = await claims.ask(draftRule, { where, search: 'a' });
  expect(leftOut).toEqual(['Label is no', 'The search for “a”']);
  const draft = JSON.stringify({ kind: 'edit', add: [clause], retire: [1] });
  expect(await claims.names({ draft, where: ['@outcome:is:yes'] })).toEqual(['c2', 'c3']);
  await expect(claims.ask(draftRule, { where: where.slice(2) })).rejects.toThrow(/rules may use/);
});

test('protected and shown columns are in the table, but never in a draft rule', async () => {
  const { ask, names } = await openClaims(CLAIMS, { City: 'protected', Remark: 'shown' });
  const where = ['City:is:Bern', 'Remark:mentions:taxi', 'amount:holds'];
  expect(await names({ where })).toEqual(['c10']);
  expect((await ask(draftRule, { where })).leftOut).toHaveLength(2);
});

test('cases that are Prolog goals get columns from what is stated about their things', async () => {
  const { workspace, owner, ask, names } = await openTeam('knows/2');
  await addSource(workspace, owner, 'people.pl', 'age(ann, 30). age(bob, 9). student(bob).');
  await workspace.run(owner, declareConcept, {
    concept: 'knows/2',
    kind: 'definition',
    classes: null,
  });
  const texts = ['knows(ann,bob)', 'knows(bob,ann)', 'knows(cy,ann)'];
  await workspace.run(owner, addInstances, { concept: 'knows/2', texts });
  const columns = await ask(listColumns);
  const [age] = columns.filter(({ id }) => id.endsWith('.age'));
  const [traits] = columns.filter(({ id }) => id.endsWith('@traits'));
  const where = [`${age.id}:below:18`, `${traits.id}:includes:student`];
  expect(await names({ where })).toEqual(['bob knows ann']);
  expect(await names({ search: 'cy' })).toEqual(['cy knows ann']);
  const { clause } = await ask(draftRule, { where });
  const draft = JSON.stringify({ kind: 'edit', add: [clause], retire: [] });
  expect(await names({ draft, where: ['@outcome:is:yes'] })).toEqual(['bob knows ann']);
});

test("a proposal's counts are the numbers of cases that their filters find", async () => {
  const { ask, propose, release } = await openClaims();
  await release([RULE]);
  const proposal = await propose(['paid(C) :- budget(C, B), B >= 100.'], [1]);
  const { cases, rules } = await ask(assessProposal, { proposal });
  const count = async (filter) => (await ask(listRows, { proposal, where: [filter] })).total;
  const filters = ['@change:holds', '@change:is:broken', '@change:is:fixed'];
  expect([cases.changed, cases.broken, cases.mended]).toEqual([5, 2, 1]);
  expect(await Promise.all(filters.map(count))).toEqual([5, 2, 1]);
  // A saved view may hold the earlier word.
  expect(await count('@change:is:mended')).toBe(1);
  expect(rules[0]).toMatchObject({
    support: await count('@right:includes:2'),
    counterexamples: await count('@wrong:includes:2'),
  });
});

test("a learner's counts keep their cases when labels change afterwards", async () => {
  const lines = Array.from({ length: 30 }, (_, n) => `c${n},${n * 10},${n < 12 ? 'yes' : 'no'}`);
  const { workspace, owner, ask, answer } = await openClaims(
    ['Claim,Amount,Paid', ...lines].join('\n'),
  );
  const inquiry = await learn(workspace, owner, { concept, method: 'auto' });
  const { rules, quality } = await showResult(
    workspace,
    (await loadLearningRun(workspace, inquiry)).finished,
  );
  await answer('annotator', 'c0', 'no');
  const count = async (...where) => (await ask(listRows, { inquiry, where })).total;
  expect([rules[0].covered, await count('@covered:includes:1')]).toEqual([12, 12]);
  expect(await count('@label-then:is:yes', '@outcome:is:yes', '@rule:is:1')).toBe(12);
  expect(await count('@label:is:yes')).toBe(11);
  const proposal = await propose(workspace, owner, { inquiry });
  for (const [row, label] of ['no', 'yes'].entries()) {
    for (const [column, outcome] of ['no', 'yes'].entries()) {
      const where = [`@label-then:is:${label}`, `@held-out-outcome:is:${outcome}`];
      const totals = [await count(...where), (await ask(listRows, { proposal, where })).total];
      expect(totals).toEqual(Array(2).fill(quality.heldOut.matrix[row].decided[column]));
    }
  }
});

test("a case's page says why the rules decide as they do, and what has happened to it", async () => {
  const { workspace, auditor, ask, answer, release } = await openClaims();
  await release([RULE]);
  await answer('annotator', 'c10', 'yes');
  await answer('annotator', 'c10', 'no');
  const instance = identify('c10');
  const { decision } = await ask(explainCase, { instance });
  expect(decision).toMatchObject({
    outcome: 'no',
    reasons: [expect.stringMatching(/Amount is 300/)],
  });
  const viewer = { id: auditor, role: 'auditor' };
  const history = await loadCaseHistory(workspace, { concept, instance, viewer });
  expect(history.map(({ type }) => type).join(' ')).toBe(
    'LabelChanged Classified LabelChanged Classified InstancesAdded',
  );
});

test('a saved view can be changed only by its author, a reviewer or an owner', async () => {
  const { workspace, annotator, reviewer, join } = await openClaims();
  const view = { concept, name: 'Oslo' };
  await workspace.run(annotator, saveView, { ...view, query: 'where=city:is:Oslo' });
  await expect(workspace.run(await join('annotator'), removeView, view)).rejects.toThrow(
    /colleague/,
  );
  expect(await listSavedViews(workspace, concept)).toMatchObject([{ name: 'Oslo', by: annotator }]);
  await workspace.run(reviewer, removeView, view);
  expect(await listSavedViews(workspace, concept)).toEqual([]);
});
