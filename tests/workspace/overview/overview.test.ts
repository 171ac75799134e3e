import { expect, test } from 'vitest';
import { list, page } from '@/server/workspace/core/view';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { instanceId, instances } from '@/server/workspace/labelling/labels/instances';
import { summariseCases } from '@/server/workspace/overview/case-summaries';
import { chooseNextStep } from '@/server/workspace/overview/next-step';
import { loadOutline } from '@/server/workspace/overview/outline';
import { findPageConcept } from '@/server/workspace/overview/page-concept';
import { listStandings } from '@/server/workspace/overview/standing';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { proposals } from '@/server/workspace/review/proposals/proposals';
import { memoryWorkspace } from '../../support/workspace';
import { refundsWorkspace } from '../decisions/support';

const CLAIMS = `Claim ID,Amount,Note,Paid
c1,10,Taxi,
c2,20,,
c3,30,Lunch,
`;

async function claimsWorkspace() {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  await importFiles(workspace, owner, { 'claims.csv': CLAIMS }, { label: 'Paid' });
  const compute = (task, input) => workspace.compute(task, input);
  async function standing(role) {
    const [found] = await listStandings(workspace, { id: team[role], role }, compute, 'paid/1');
    return { ...found, next: chooseNextStep(found, role) };
  }
  async function propose(concept, rule) {
    const change = { kind: 'edit', add: [rule], retire: [] };
    const opening = { concept, title: 'T', description: '', change, origin: { kind: 'written' } };
    return (await workspace.run(owner, openProposal, opening)).at(-1).position;
  }
  return { ...team, compute, standing, propose };
}

const labelsOfLinks = ({ next }) => next.links.map(({ label }) => label);

test('the next step follows a concept from its import to its release, within each role', async () => {
  const { workspace, owner, reviewer, standing, propose } = await claimsWorkspace();
  expect(await standing('owner')).toMatchObject({
    ...{ cases: 3, labelled: 0, release: null, tables: [{ name: 'claims.csv' }] },
    next: { stage: 'labels', title: 'Classify some cases' },
  });
  expect((await standing('auditor')).next).toMatchObject({ stage: 'labels', links: [] });

  for (const id of ['c1', 'c2', 'c3']) {
    const answer = id === 'c3' ? 'no' : 'yes';
    await workspace.run(owner, classifyCase, { concept: 'paid/1', text: `paid(${id})`, answer });
  }
  expect((await standing('owner')).next.title).toBe('Learn rules from 3 labels');

  const proposal = await propose('paid/1', 'paid(C) :- amount(C, A), A < 25.');
  expect((await standing('auditor')).next).toMatchObject({
    stage: 'review',
    links: [{ page: `/review/${proposal}` }],
  });

  await approveAndPromote(workspace, reviewer, proposal);
  expect(await standing('annotator')).toMatchObject({
    ...{ proposals: [], release: { number: 1, rules: 1 }, decisions: 0 },
    next: { stage: 'in-use', title: 'Put the rules to work' },
  });
  expect(labelsOfLinks(await standing('auditor'))).toEqual(['See how they are doing']);
});

test('decisions are counted, and their pages are traced to their concept', async () => {
  const { workspace, as, compute, decide } = await refundsWorkspace();
  const [decision] = await decide([{ values: { Amount: ['40'] } }, { values: { Amount: ['50'] } }]);
  expect(await listStandings(workspace, as('owner'), compute)).toMatchObject([{ decisions: 2 }]);
  for (const address of [`/decide/${decision.id}`, '/rules/1', '/rules/releases/1/book'])
    expect(await findPageConcept(workspace, address)).toBe('refund/1');
  for (const address of ['/review/99999', '/decide/99999', '/history', '/ask/1'])
    expect(await findPageConcept(workspace, address)).toBeNull();
});

test('a team works in Prolog only once it has brought some', async () => {
  const { workspace, owner } = await claimsWorkspace();
  await addSource(workspace, owner, 'bias.pl', 'max_body(3).');
  expect(await loadOutline(workspace)).toEqual({ concepts: ['paid/1'], usesProlog: false });
  await addSource(workspace, owner, 'policy.pl', 'limit(25).');
  expect((await loadOutline(workspace)).usesProlog).toBe(true);
});

test('a case is summarised by the values that it has', async () => {
  const { workspace, compute } = await claimsWorkspace();
  const ids = ['paid(c1)', 'paid(c2)'].map(instanceId);
  expect(Object.values(await summariseCases(workspace, compute, 'paid/1', ids)).sort()).toEqual([
    'Amount: 10 · Note: Taxi',
    'Amount: 20',
  ]);
});

test('a filtered list is paged without gaps or repeats', async () => {
  const { workspace, propose } = await claimsWorkspace();
  const ids = [];
  for (let limit = 0; limit < 9; limit++)
    ids.push(await propose('paid/1', `paid(C) :- amount(C, A), A < ${limit}.`));
  const wanted = [ids[0], ids[7], ids[8]];
  const read = (after) =>
    page(workspace, proposals, { after, limit: 2 }, ({ id }) => wanted.includes(id));
  const first = await read(null);
  const second = await read(first.nextCursor);
  expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(wanted);
  expect(second.nextCursor).toBeNull();
});

test('two tables without ids keep their cases apart', async () => {
  const { workspace, owner } = await memoryWorkspace();
  for (const [at, column] of ['Age', 'Height'].entries()) {
    const text = `${column},Result\n30,yes\n30,no\n`;
    await importFiles(
      workspace,
      owner,
      { [`export ${at}.csv`]: text },
      { label: 'Result', concept: `c${at}` },
    );
  }
  expect((await list(workspace, instances)).map(({ text }) => text).sort()).toEqual([
    'c0(case_1)',
    'c0(case_2)',
    'c1(record_1)',
    'c1(record_2)',
  ]);
});
