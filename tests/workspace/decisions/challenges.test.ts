import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  challengeDecision,
  prepareChallenge,
  recordDecisions,
} from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { challengeForm } from '@/server/workspace/decisions/deciding/form';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { memoryWorkspace } from '../../support/workspace';

const concept = 'decision/2';
const REST = { Kind: 'Travel', Receipt: 'Yes', Tenure: 3, Region: 'North', Filed: '2025-03-01' };

it('a challenged case is learned from only once it has the columns that the form never asked', async () => {
  const { workspace, owner, reviewer } = await memoryWorkspace();
  const viewer = { id: owner, role: 'owner' };
  const source = workspace.position + 2;
  const csv = readFileSync('tests/fixtures/decide/claims.csv', 'utf8')
    .split('\n')
    .slice(0, 41)
    .join('\n');
  await importFiles(workspace, owner, { 'claims.csv': csv }, { label: 'Decision' });
  const add = ["decision(C, 'Reject') :- amount(C, A), A > 1000.", "decision(_, 'Approve')."];
  const change = { kind: 'edit', add, retire: [] };
  const opening = { concept, title: 'T', description: '', change, origin: { kind: 'written' } };
  await approveAndPromote(
    workspace,
    reviewer,
    (await workspace.run(owner, openProposal, opening))[0].position,
  );

  async function challenge(id, values?) {
    const decided = await workspace.compute(decideCases, {
      concept,
      viewer,
      cases: [{ id, values: { Amount: 50 } }],
    });
    const [{ position: decision }] = await workspace.run(owner, recordDecisions, decided);
    const asked = await workspace.compute(challengeForm, { decision, viewer });
    expect(asked.map(({ label }) => label)).toEqual(Object.keys(REST));
    await workspace.run(
      owner,
      challengeDecision,
      await workspace.compute(prepareChallenge, { decision, note: '', values, viewer }),
    );
    await workspace.run(owner, classifyCase, { concept, text: decided[0].case, answer: 'Reject' });
  }
  async function listLearned() {
    const { labelled, incomplete } = await taskOfConcept(workspace.at(workspace.position), concept);
    return [labelled, incomplete].map((cases) =>
      cases.map(({ text }) => text).filter((text) => !text.includes("'C0")),
    );
  }

  await challenge('bare');
  await challenge('whole', REST);
  await expect(challenge('changed', { Amount: 5000 })).rejects.toThrow(
    'amount cannot be given now',
  );
  expect(await listLearned()).toEqual([['decision(whole)'], ['decision(bare)']]);

  const row = `Claim,Amount,${Object.keys(REST)},Decision\nbare,50,${Object.values(REST)},\n`;
  await importFiles(workspace, owner, { 'more.csv': row }, { source, keepRows: true });
  expect(await listLearned()).toEqual([['decision(bare)', 'decision(whole)'], []]);
});
