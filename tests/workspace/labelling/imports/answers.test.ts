import { expect, test } from 'vitest';
import { loadDashboard, listReviewCases } from '@/server/workspace/labelling/labels/reviewing';
import { loadRuleTrace } from '@/server/workspace/audit/provenance/graph';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { importTable } from './support';

const WIDE = 'id,Amount,Ann,Bob\na,10,yes,Yes\nb,25,no,no\nc,31,yes,no\nd,47,,\n';
const LONG =
  'id,Amount,annotator,seconds,answer\na,10,Ann,4,yes\na,10,Bob,9,Yes\nb,25,Ann,3,no\nb,25,Bob,3,no\n' +
  'c,31,Ann,8,yes\nc,31,Bob,5,no\nd,47,Ann,1,\n';
const CHOICES = { answers: {}, concept: 'approved' };
const LABELS = { a: 'yes', b: 'no', c: null, d: null };

test.each([
  ['a column for each annotator', WIDE],
  ['a row for each answer', LONG],
])('%s gives labels, disputes and agreement, and no answer becomes a fact', async (_, text) => {
  const team = await importTable({ 'survey.csv': text }, CHOICES);
  expect(team.result).toMatchObject({ concept: 'approved/1', added: 4, answers: 6 });
  expect(await team.labels()).toEqual(LABELS);
  expect(await team.values()).toEqual([{ ids: ['a', 'b', 'c', 'd'], Amount: [10, 25, 31, 47] }]);

  const { agreement, members } = await loadDashboard(team.workspace, team.scope);
  expect(agreement.rawAgreement).toBeCloseTo(2 / 3);
  const answering = members.filter(({ answers }) => answers > 0);
  expect(answering.map(({ member }) => member)).toEqual(['imported:Ann', 'imported:Bob']);
  const viewer = { id: team.auditor, role: 'auditor' };
  const { items } = await listReviewCases(team.workspace, viewer, {
    ...team.scope,
    list: 'waiting',
    limit: 9,
  });
  expect(items).toMatchObject([
    { case: 'approved(c)', answers: [{ source: 'survey.csv' }, { source: 'survey.csv' }] },
  ]);
  expect((await team.update({ 'survey.csv': text }, CHOICES)).answers).toBeUndefined();
});

test('answers are added to the cases of a table, beside those of a member of the same name', async () => {
  const team = await importTable({ 'claims.csv': 'id,Amount,approved\na,10,\nb,25,\n' });
  await team.answer('a', 'no');
  const files = { 'claims.csv': 'id,Ann,Bob\na,yes,yes\nb,no,?\nz,no,no\n' };
  const { tables } = await team.preview(files, { answers: {} });
  expect(tables.flatMap(({ warnings }) => warnings).join()).toContain('"z"');
  expect(await team.update(files, { answers: {} })).toMatchObject({
    added: 0,
    removed: 0,
    answers: 4,
  });
  expect(await team.values()).toEqual([{ ids: ['a', 'b'], Amount: [10, 25] }]);
  expect(new TextDecoder().decode(await team.export('answers'))).toBe(
    'id,Ann,Ann (imported),Bob (imported)\r\na,no,yes,yes\r\nb,,no,?\r\n',
  );
  expect((await team.instance('a')).disputed).toBe(true);
});

test('the exports of cases and answers bring both to a new workspace', async () => {
  const team = await importTable({ 'survey.csv': WIDE }, CHOICES);
  const other = await importTable({
    'approved-answers.csv': await team.export('answers'),
    'approved-cases.csv': await team.export('cases'),
  });
  expect([await other.values(), await other.labels()]).toEqual([await team.values(), LABELS]);
  expect((await other.instance('c')).answers).toMatchObject([
    { member: 'imported:Ann', source: 'approved-answers.csv' },
    { member: 'imported:Bob' },
  ]);
});

test('more answers to one case than the limit are refused', async () => {
  const rows = Array.from({ length: 51 }, (_, n) => `a,worker ${n},yes`);
  const importing = importTable(
    { 'crowd.csv': ['id,annotator,answer', ...rows].join('\n') },
    CHOICES,
  );
  await expect(importing).rejects.toThrow('51 answers to one case');
});

test('a rule is traced to each imported annotator, and through them to the upload', async () => {
  const { workspace, owner, reviewer, scope } = await importTable({ 'survey.csv': WIDE }, CHOICES);
  const change = { kind: 'edit', add: ['approved(C) :- amount(C, A), A < 20.'], retire: [] };
  const opening = { ...scope, title: 'T', description: '', change, origin: { kind: 'written' } };
  const [{ position }] = await workspace.run(owner, openProposal, opening);
  await approveAndPromote(workspace, reviewer, position);
  const { nodes } = await loadRuleTrace(workspace, 1);
  const step = {
    title: '2 imported answers',
    from: [nodes.find(({ kind }) => kind === 'upload').id],
  };
  expect(nodes.filter(({ kind }) => kind === 'answers')).toMatchObject([
    { ...step, by: 'imported:Ann' },
    { ...step, by: 'imported:Bob' },
  ]);
});
