import { expect, onTestFinished, test, vi } from 'vitest';
import { Abandoned, watchForAbandonment } from '@/server/workspace/core/abandonment';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { clearProposal } from '@/server/workspace/review/impact/clear';
import { listProposals } from '@/server/workspace/review/impact/inbox';
import { approveProposal } from '@/server/workspace/review/proposals/reviewing';
import { promoteProposal } from '@/server/workspace/review/releases/promote';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { concept, openClaims } from '../cases/support';

// With the real budget, each case that gives up would take a good part of a second.
vi.mock('@/server/limits', async (original) => ({
  LIMITS: { ...(await original()).LIMITS, decisionSteps: 20_000 },
}));

const rows = Array.from({ length: 300 }, (_, row) => `c${row},${row},${row < 50 ? 'yes' : 'no'}`);
const SMALL = 'paid(C) :- amount(C, A), A < 50.';
const loopAbove = (limit) => `paid(C) :- amount(C, A), A > ${limit}, between(1, inf, N), N < 0.`;

async function given() {
  const team = await openClaims(['Claim,Amount,Paid', ...rows].join('\n'));
  const { workspace, reviewer } = team;
  const viewer = { id: reviewer, role: 'reviewer' };
  async function approve(proposal) {
    const clearance = await workspace.compute(clearProposal, { proposal });
    await workspace.run(reviewer, approveProposal, { ...clearance, text: '' });
    return clearance;
  }
  const assess = (proposal) => workspace.compute(assessProposal, { proposal, viewer });
  return { ...team, viewer, approve, assess };
}

test('a looping rule is named, tried on only a few cases, and released only by an override', async () => {
  const { workspace, reviewer, viewer, propose, approve, assess } = await given();
  const proposal = await propose([SMALL, loopAbove(60)]);
  const clearance = await approve(proposal);
  const sentence = 'The new rule in row 2 gives up on at least 5 cases.';
  const { cases, checks, obstacles, overridable } = await assess(proposal);
  expect(checks[0]).toMatchObject({ kind: 'gives-up', status: 'failed', summary: sentence });
  expect({ obstacles, overridable }).toEqual({ obstacles: [sentence], overridable: sentence });
  expect(cases.tried).toBeLessThan(30);
  expect(cases.tried + cases.skipped).toBe(300);

  await expect(workspace.run(reviewer, promoteProposal, clearance)).rejects.toThrow(sentence);
  const [made] = await workspace.run(reviewer, promoteProposal, {
    ...clearance,
    allowGivingUp: true,
  });
  expect(made.data.overridden).toBe(sentence);
  const [decided] = await workspace.compute(decideCases, {
    concept,
    viewer,
    cases: [{ id: 'c99' }],
  });
  expect(decided.outcome).toBe('(gave up)');
  expect(decided.reasons[0]).toMatch(/^Rule 2 does not finish on this case/);

  // The rules in force now loop, which must neither stall their fix nor call for an override.
  const fix = await propose([], [2]);
  expect((await assess(fix)).checks[0]).toMatchObject({ kind: 'gives-up', status: 'warning' });
  const [fixed] = await approveAndPromote(workspace, reviewer, fix);
  expect(fixed.data).not.toHaveProperty('overridden');
  const file = toAuditFile(await linesOfAudit(workspace));
  expect((await verify(file, { relearn: false })).firstBad).toBeNull();
});

test('a rule that gives up on one case is tried on all, and still needs the override', async () => {
  const { propose, assess } = await given();
  const { cases, overridable } = await assess(await propose([loopAbove(298)]));
  expect(cases).toMatchObject({ tried: 300, skipped: 0 });
  expect(overridable).toBe('The new rule gives up on 1 case.');
});

test('a trial stops when its caller has gone, and leaves nothing half done', async () => {
  const { propose, assess } = await given();
  const proposal = await propose([SMALL]);
  let asked = 0;
  watchForAbandonment(() => ++asked > 20);
  onTestFinished(() => watchForAbandonment(undefined));
  await expect(assess(proposal)).rejects.toThrow(Abandoned);
  expect(asked).toBe(21);
  watchForAbandonment(undefined);
  expect((await assess(proposal)).cases).toMatchObject({ tried: 300, changed: 50 });
});

test('the list of proposals tries an approved one again only when something has changed', async () => {
  const { workspace, viewer, propose, approve, answer, release } = await given();
  await approve(await propose([SMALL]));
  const compute = vi.fn((task, input) => workspace.compute(task, input));
  const list = async () =>
    (await listProposals(workspace, viewer, compute, { status: 'open', limit: 10 })).items[0];
  expect(await list()).toMatchObject({ approvals: 1, turn: 'promote' });
  await answer('owner', 'c1', 'yes');
  expect(await list()).toMatchObject({ approvals: 1, turn: 'promote' });
  expect(compute).toHaveBeenCalledTimes(1);
  await release(['paid(C) :- amount(C, A), A > 290.']);
  expect(await list()).toMatchObject({ approvals: 0 });
});
