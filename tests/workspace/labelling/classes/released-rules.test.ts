import { expect, test } from 'vitest';
import { listRows } from '@/server/workspace/cases/rows';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { collectDecisions } from '@/server/workspace/decisions/deciding/decisions';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { loadMonitor } from '@/server/workspace/decisions/monitoring/monitor';
import { prepareReports, reportOutcomes } from '@/server/workspace/decisions/outcomes/reporting';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import { saveTestCase } from '@/server/workspace/decisions/test-cases/commands';
import { runTestCases } from '@/server/workspace/decisions/test-cases/run';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { addClass, retireClass } from '@/server/workspace/labelling/classes/commands';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { describeOutdatedRules, proposeFollowing } from '@/server/workspace/review/classes/follow';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { readStored } from '@/server/workspace/inquiries/learning/result';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { flags } from '@/server/workspace/audit/provenance/flags';
import { list } from '@/server/workspace/core/view';
import { examineRule } from '@/server/workspace/review/impact/repair';
import { concept, importTopics, RULES } from './support';

async function releaseTopics() {
  const team = await importTopics();
  const { workspace, owner, auditor } = team;
  await team.release(RULES);
  return {
    ...team,
    viewer: { id: auditor, role: 'auditor' },
    async decide(id, Desk) {
      const request = {
        concept,
        viewer: { id: owner, role: 'owner' },
        cases: [{ id, values: { Desk } }],
      };
      const decided = await workspace.compute(decideCases, request);
      return (
        await collectDecisions(workspace, await workspace.run(owner, recordDecisions, decided))
      )[0];
    },
    propose: async () => (await workspace.run(owner, proposeFollowing, { concept }))[0].position,
  };
}

test('released rules keep their names until the offered proposal is released', async () => {
  const team = await releaseTopics();
  const { workspace, owner, reviewer, viewer } = team;
  const saved = { concept, case: 'topic(m3)', facts: '', expected: 'Charges', note: '' };
  await workspace.run(reviewer, saveTestCase, saved);
  await team.rename('Charges', 'Fees');
  await team.rename('Fees', 'Costs');

  expect(await list(workspace, flags)).toEqual([]);
  const focus = { concept, change: { kind: 'edit', add: [], retire: [] }, rule: RULES[2], viewer };
  expect((await workspace.compute(examineRule, focus)).wrong).toEqual([]);
  expect((await team.decide('n1', 'tariff')).outcome).toBe("'Charges'");
  expect((await workspace.compute(runTestCases, { viewer })).tests).toMatchObject([
    { expected: "'Costs'", outcome: "'Costs'" },
  ]);
  await expect(workspace.run(owner, addClass, { concept, name: 'Charges' })).rejects.toThrow(
    'The released rules still say “Charges”',
  );
  expect(await describeOutdatedRules(workspace, concept)).toMatchObject({
    rules: [1, 3],
    proposal: null,
  });

  const proposal = await team.propose();
  await expect(team.propose()).rejects.toThrow(`Proposal ${proposal} makes this change already`);
  const impact = await workspace.compute(assessProposal, { proposal, viewer });
  expect(impact.cases).toMatchObject({ changed: 6, broken: 0, mended: 0 });
  expect([impact.labelled.before.correct, impact.labelled.after.correct]).toEqual([12, 12]);
  expect(impact.checks.filter(({ status }) => status === 'failed')).toEqual([]);

  await approveAndPromote(workspace, reviewer, proposal);
  expect((await workspace.get(inForce, concept)).rules.map(({ id }) => id)).toEqual([5, 2, 6, 4]);
  expect((await team.decide('n2', 'tariff')).outcome).toBe("'Costs'");
  expect(await describeOutdatedRules(workspace, concept)).toBeNull();
  await workspace.run(owner, addClass, { concept, name: 'Charges' });
  expect((await workspace.compute(runTestCases, { viewer })).tests[0].expected).toBe("'Costs'");
});

test('the case table finds a class by its old name, and counts the old outcome as right', async () => {
  const { workspace, rename, viewer } = await releaseTopics();
  await rename('Charges', 'Fees');
  const { items } = await workspace.compute(listRows, {
    ...{ concept, viewer, people: [], offset: 0, limit: 50 },
    where: ['@label:is:Charges'],
  });
  expect(items.map(({ label, outcome, result }) => `${label} ${outcome} ${result}`)).toEqual(
    Array(6).fill('Fees Fees right'),
  );
});

test('spot checks and reports from before and after a rename agree with the release', async () => {
  const team = await releaseTopics();
  const { workspace, owner, annotator } = team;
  await workspace.run(owner, setSpotChecks, { concept, share: 1 });
  async function check(id, answer) {
    const decision = await team.decide(id, 'billing');
    await workspace.run(annotator, classifyCase, { concept, text: decision.queued.case, answer });
    const outcomes = [{ decision: decision.id, outcome: 'Fees' }];
    await workspace.run(
      owner,
      reportOutcomes,
      await workspace.compute(prepareReports, { concept, outcomes }),
    );
  }
  await check('n1', 'Fees');
  await team.rename('Fees', 'Costs');
  await check('n2', 'Costs');
  await check('n3', 'Loans');
  const compute = (task, input) => workspace.compute(task, input);
  const [release] = (await loadMonitor(workspace, compute, { concept })).releases;
  expect(release).toMatchObject({
    outcomes: [{ outcome: "'Costs'", count: 3 }],
    spotChecks: { cases: 3, right: 2 },
    reports: { cases: 3, right: 3 },
  });
});

test('a retired class is not learned, and the proposal has its rule ask a person', async () => {
  const team = await releaseTopics();
  const { workspace, owner, reviewer } = team;
  await workspace.run(owner, retireClass, { concept, class: 'Loans', retired: true });
  expect((await taskOfConcept(workspace, concept)).labelled).toHaveLength(9);
  await approveAndPromote(workspace, reviewer, await team.propose());
  expect((await team.decide('n1', 'credit')).outcome).toBe('(refer)');
  expect(await describeOutdatedRules(workspace, concept)).toBeNull();
});

test('learning goes on from rules with an old name, and the audit file still verifies', async () => {
  const { workspace, owner, reviewer, rename } = await importTopics();
  const script = { concept, method: 'auto', folds: 0 };
  await approveAndPromote(workspace, reviewer, await learnAndPropose(workspace, owner, script));
  await rename('Loans', 'Credit');

  const inquiry = await learn(workspace, owner, { ...script, start: { kind: 'in-force' } });
  const { finished } = await loadLearningRun(workspace, inquiry);
  const { current, revision } = await readStored(workspace, finished.result);
  expect(current.score.correct).toBe(12);
  expect(revision.rules.every(({ fate }) => fate === 'kept')).toBe(true);

  const [{ position }] = await workspace.run(owner, proposeFollowing, { concept });
  await approveAndPromote(workspace, reviewer, position);
  const verification = await verify(toAuditFile(await linesOfAudit(workspace)));
  expect(verification).toMatchObject({
    verified: true,
    releases: 2,
    learners: [{ result: 'reproduced' }],
  });
});
