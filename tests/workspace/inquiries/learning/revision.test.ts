import { beforeEach, expect, test } from 'vitest';
import { requireEvent } from '@/server/workspace/core/event';
import { lockRule } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { adviseOnMethods } from '@/server/workspace/inquiries/learning/advice';
import { learnAgain } from '@/server/workspace/inquiries/learning/commands';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { showResult } from '@/server/workspace/inquiries/learning/show';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { describeProposal } from '@/server/workspace/review/proposals/describe';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import {
  prepareInquiryProposal,
  proposeFromInquiry,
} from '@/server/workspace/review/proposals/from-inquiry';
import {
  listStartingPoints,
  loadStartingPoint,
  renewStartingPoint,
} from '@/server/workspace/review/proposals/starting-points';
import { verify } from '@/server/workspace/verification/verify';
import { generateClaims, writeClaims } from '@/tests/learn/revision/policies';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { memoryWorkspace } from '@/tests/support/workspace';

const decideClaim = ({ receipt, amount }) =>
  receipt === 'no' ? 'refuse' : amount <= 500 ? 'pay' : 'check';
const POLICY = [
  'outcome(C, refuse) :- receipt(C, no).',
  'outcome(C, pay) :- amount(C, A), A =< 300.',
  'outcome(_, check).',
];

let workspace, owner, reviewer, annotator, concept;
beforeEach(async () => {
  ({ workspace, owner, reviewer, annotator } = await memoryWorkspace());
  const files = { 'claims.csv': writeClaims(generateClaims(300, 1), decideClaim) };
  ({ concept } = await importFiles(workspace, owner, files, {}));
});

async function write(add, retire = []) {
  const change = { kind: 'edit', add, retire };
  const proposal = {
    concept,
    title: 'Policy',
    description: '',
    change,
    origin: { kind: 'written' },
  };
  return requireEvent(await workspace.run(owner, openProposal, proposal), ProposalOpened).position;
}
async function propose(inquiry) {
  const prepared = await workspace.compute(prepareInquiryProposal, { inquiry });
  return requireEvent(await workspace.run(owner, proposeFromInquiry, prepared), ProposalOpened)
    .position;
}
const release = (proposal) => approveAndPromote(workspace, reviewer, proposal);
const start = (method, from?) =>
  learn(workspace, owner, { concept, method, folds: 0, start: from });
const show = async (inquiry) =>
  showResult(workspace, (await loadLearningRun(workspace, inquiry)).finished);
const listIds = async () => (await workspace.get(inForce, concept)).rules.map(({ id }) => id);
const listFates = ({ rules }) => rules.map(({ fate, id }) => `${fate} ${id}`);

test.each(['auto', 'focl'])(
  '%s mends released rules, and verify repeats the run',
  async (method) => {
    await release(await write(POLICY));
    const advice = await workspace.compute(adviseOnMethods, { concept });
    expect(advice.find((one) => one.method === method).reason ?? '').not.toMatch(/no basic rules/);

    const inquiry = await start(method);
    const { revision } = await show(inquiry);
    expect(listFates(revision)).toEqual(['kept 1', 'changed 2', 'kept 3']);
    expect(revision.rules[1].edits).toEqual([
      '“Amount is at most 300” becomes “Amount is at most 500”.',
    ]);

    const proposal = await propose(inquiry);
    const described = await describeProposal(workspace, proposal);
    expect(described.learning).toEqual(revision);
    expect(described.description).toContain('2 kept, 1 changed, 0 dropped and 0 added');
    await release(proposal);
    expect(await listIds()).toEqual([1, 4, 3]);

    await workspace.run(owner, learnAgain, { inquiry });
    expect((await show(inquiry)).revision).toMatchObject({ isInForce: true, wrongBefore: 0 });
    expect(await verify(toAuditFile(await linesOfAudit(workspace)))).toMatchObject({
      verified: true,
      learners: [{ result: 'reproduced' }],
    });
  },
);

test('a draft is a starting point until it is closed', async () => {
  const draft = await write(POLICY);
  expect((await listStartingPoints(workspace, concept)).drafts).toEqual([
    { proposal: draft, title: 'Policy', rules: 3 },
  ]);
  const inquiry = await start('auto', await loadStartingPoint(workspace, concept, draft));
  const { revision } = await show(inquiry);
  expect(revision.draft).toBe(draft);
  expect(listFates(revision)).toEqual(['kept null', 'changed null', 'kept null']);
  await propose(inquiry);
  expect((await verify(toAuditFile(await linesOfAudit(workspace)))).learners).toMatchObject([
    { result: 'reproduced' },
  ]);

  await release(draft);
  expect(await renewStartingPoint(workspace, inquiry)).toEqual({ kind: 'in-force' });
  await expect(loadStartingPoint(workspace, concept, draft)).rejects.toThrow('has been promoted');
});

test('starting from nothing revises nothing', async () => {
  await release(await write(POLICY));
  expect((await show(await start('auto', { kind: 'nothing' }))).revision).toBeNull();
});

test('a locked rule stays through learning and proposals, until it is unlocked', async () => {
  await release(await write(POLICY));
  const earlier = await write([], [2]);
  await expect(workspace.run(annotator, lockRule, { rule: 2, locked: true })).rejects.toThrow(
    'may not',
  );
  await workspace.run(reviewer, lockRule, { rule: 2, locked: true });
  expect(await workspace.run(reviewer, lockRule, { rule: 2, locked: true })).toEqual([]);
  await expect(write([], [2])).rejects.toThrow('Rule 2 is locked');
  await expect(release(earlier)).rejects.toThrow('Rule 2 is locked');

  for (const from of [{ kind: 'in-force' }, { kind: 'nothing' }]) {
    const { revision } = await show(await start('auto', from));
    expect(revision.rules.find(({ id }) => id === 2)).toMatchObject({ fate: 'kept', locked: true });
  }
  const { rows } = await describeProposal(workspace, await propose(await start('foil')));
  expect(rows.find(({ id }) => id === 2).status).not.toBe('retired');

  await workspace.run(reviewer, lockRule, { rule: 2, locked: false });
  await release(earlier);
  expect(await listIds()).toEqual([1, 3]);
  await expect(workspace.run(reviewer, lockRule, { rule: 2, locked: true })).rejects.toThrow(
    'retired',
  );
  expect((await verify(toAuditFile(await linesOfAudit(workspace)))).verified).toBe(true);
});
