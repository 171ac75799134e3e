import { describe, expect, it } from 'vitest';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { clearProposal } from '@/server/workspace/review/impact/clear';
import { changeRole } from '@/server/workspace/team/members/commands';
import {
  acceptRevision,
  reviseProposal,
  withdrawProposal,
} from '@/server/workspace/review/proposals/authoring';
import { describeProposal } from '@/server/workspace/review/proposals/describe';
import { waitingInReview } from '@/server/workspace/review/impact/inbox';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import {
  approveProposal,
  commentOnProposal,
  rejectProposal,
  requestChanges,
  resolveThread,
} from '@/server/workspace/review/proposals/reviewing';
import { readRules } from '@/server/workspace/review/proposals/written';
import { describeRule, describeRuleBase } from '@/server/workspace/review/releases/browse';
import { checkFoundation } from '@/server/workspace/review/proposals/foundation';
import { diffReleases } from '@/server/workspace/review/releases/compare';
import { promoteProposal } from '@/server/workspace/review/releases/promote';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { setReviewPolicy } from '@/server/workspace/team/settings/commands';
import { claimsWorkspace, RIGHT, TOO_GENERAL } from '@/tests/support/claims';

const HOTEL = 'payable(C) :- kind(C, hotel).';
const edit = (add, retire = []) => ({ kind: 'edit', add, retire });

async function given() {
  const team = await claimsWorkspace();
  const { workspace, owner, reviewer } = team;
  const seen = async (proposal) => ({
    proposal,
    revision: (await loadProposal(workspace, proposal)).revision,
    release: await currentRelease(workspace),
  });
  return {
    ...team,
    seen,
    approve: async (proposal, by = reviewer) =>
      workspace.run(by, approveProposal, {
        ...(await seen(proposal)),
        foundation: await workspace.compute(
          checkFoundation,
          await loadProposal(workspace, proposal),
        ),
        text: '',
      }),
    revise: async (proposal, by, change) =>
      workspace.run(by, reviseProposal, { ...(await seen(proposal)), change, reason: '' }),
    promote: async (proposal) =>
      workspace.run(owner, promoteProposal, await workspace.compute(clearProposal, { proposal })),
    policy: (requiredApprovals, selfApproval = false) =>
      workspace.run(owner, setReviewPolicy, { requiredApprovals, selfApproval }),
    declare: (concept, classes = null) =>
      workspace.run(owner, declareConcept, { concept, kind: 'definition', classes }),
    inForce: async (release?) =>
      (await describeRuleBase(workspace, release)).concepts.flatMap(({ rules }) =>
        rules.map(({ id }) => id),
      ),
  };
}

describe('promotion', () => {
  it('needs an approval, and records which it had', async () => {
    const { propose, approve, promote } = await given();
    const proposal = await propose([RIGHT]);
    await expect(promote(proposal)).rejects.toThrow('It needs 1 approval.');
    const [approval] = await approve(proposal);
    const [made] = await promote(proposal);
    expect(made.data).toMatchObject({
      release: 1,
      rules: [{ id: 1, clause: RIGHT }],
      approvals: [approval.position],
    });
    await expect(promote(proposal)).rejects.toThrow('has been promoted');
  });

  it('counts each reviewer once towards the required number', async () => {
    const { propose, approve, promote, policy, owner } = await given();
    await policy(2);
    const proposal = await propose([RIGHT]);
    await approve(proposal);
    await approve(proposal);
    await expect(promote(proposal)).rejects.toThrow('It needs 1 more approval.');
    await approve(proposal, owner);
    expect((await promote(proposal))[0].data.approvals).toHaveLength(2);
  });

  it('is not for annotators or auditors', async () => {
    const { propose, approve, annotator, auditor, owner } = await given();
    const proposal = await propose([RIGHT], { author: owner });
    for (const member of [annotator, auditor])
      await expect(approve(proposal, member)).rejects.toMatchObject({ code: 'forbidden' });
    await expect(propose([RIGHT], { author: auditor })).rejects.toMatchObject({
      code: 'forbidden',
    });
  });

  it('lets authors approve only where the workspace allows it, and says so', async () => {
    const { propose, approve, promote, policy, owner } = await given();
    const proposal = await propose([RIGHT], { author: owner });
    await expect(approve(proposal, owner)).rejects.toThrow('You cannot approve your own proposal');
    await policy(1, true);
    expect((await approve(proposal, owner))[0].data.own).toBe(true);
    await policy(1, false);
    await expect(promote(proposal)).rejects.toThrow('It needs 1 approval.');
  });

  it('waits while a reviewer asks for changes', async () => {
    const { workspace, propose, approve, promote, seen, owner, annotator } = await given();
    const proposal = await propose([RIGHT]);
    await approve(proposal);
    await workspace.run(owner, requestChanges, { ...(await seen(proposal)), text: 'Why 100?' });
    await expect(promote(proposal)).rejects.toThrow('asked for changes');
    const waiting = await waitingInReview(
      workspace,
      { id: annotator, role: 'annotator' },
      (task, input) => workspace.compute(task, input),
    );
    expect(waiting.filter(({ count }) => count > 0)).toMatchObject([
      { title: 'Proposals of yours to edit', link: `/review/${proposal}` },
    ]);
    await approve(proposal, owner);
    expect(await promote(proposal)).toHaveLength(1);
  });

  it('is closed to what was rejected or withdrawn', async () => {
    const { workspace, propose, approve, reviewer, annotator } = await given();
    const [one, other] = [await propose([RIGHT]), await propose([HOTEL])];
    await workspace.run(reviewer, rejectProposal, { proposal: one, text: '' });
    await expect(workspace.run(reviewer, withdrawProposal, { proposal: other })).rejects.toThrow(
      'Only its author',
    );
    await workspace.run(annotator, withdrawProposal, { proposal: other });
    await expect(approve(one)).rejects.toThrow('has been rejected');
    await expect(approve(other)).rejects.toThrow('has been withdrawn');
  });
});

describe('an approval', () => {
  it('is void after an edit, and cannot be given to a revision that is gone', async () => {
    const { workspace, propose, approve, promote, revise, seen, annotator, reviewer } =
      await given();
    const proposal = await propose([TOO_GENERAL]);
    const stale = await seen(proposal);
    await approve(proposal);
    await revise(proposal, annotator, edit([RIGHT]));
    await expect(promote(proposal)).rejects.toThrow('It needs 1 approval.');
    await expect(workspace.run(reviewer, approveProposal, { ...stale, text: '' })).rejects.toThrow(
      'is at revision 2',
    );
  });

  it('is void once its giver may no longer review', async () => {
    const { workspace, propose, approve, assess, owner, reviewer } = await given();
    const proposal = await propose([RIGHT]);
    await approve(proposal);
    await workspace.run(owner, changeRole, { member: reviewer, role: 'annotator' });
    expect((await assess(proposal)).reviews).toMatchObject([{ lapse: 'role' }]);
  });

  it("is not enough for the approver's own repair, until someone else has seen it", async () => {
    const { workspace, propose, approve, promote, revise, annotator, reviewer } = await given();
    const proposal = await propose([TOO_GENERAL]);
    await revise(proposal, reviewer, edit([RIGHT]));
    await approve(proposal);
    await expect(promote(proposal)).rejects.toThrow('Only its editor has approved');
    await workspace.run(annotator, acceptRevision, { proposal, revision: 2 });
    expect(await promote(proposal)).toHaveLength(1);
  });

  it('is void after a release of the same concept', async () => {
    const { propose, approve, release, assess, promote } = await given();
    const proposal = await propose([RIGHT]);
    await approve(proposal);
    await release([HOTEL]);
    expect((await assess(proposal)).reviews).toMatchObject([{ lapse: 'released' }]);
    await expect(promote(proposal)).rejects.toThrow('It needs 1 approval.');
  });

  it('outlives a release of another concept only if the impact stays the same', async () => {
    const { propose, approve, release, assess, promote, declare } = await given();
    await declare('small/1');
    await declare('unrelated/1');
    await release(['small(C) :- amount(C, A), A =< 100.'], { concept: 'small/1' });
    const [one, other] = [
      await propose(['payable(C) :- has_receipt(C), small(C).']),
      await propose([RIGHT]),
    ];
    await approve(one);
    await approve(other);

    await release(['unrelated(C) :- kind(C, meal).'], { concept: 'unrelated/1' });
    expect((await assess(one)).reviews).toMatchObject([{ lapse: null }]);
    await release(['small(C) :- kind(C, hotel).'], { concept: 'small/1' });
    expect((await assess(one)).reviews).toMatchObject([{ lapse: 'released' }]);
    expect((await promote(other))[0].data.release).toBe(4);
  });

  it('cannot be built on twice', async () => {
    const { workspace, propose, approve, owner } = await given();
    const proposals = [await propose([RIGHT]), await propose([HOTEL])];
    for (const proposal of proposals) await approve(proposal);
    const [first, second] = await Promise.all(
      proposals.map((proposal) => workspace.compute(clearProposal, { proposal })),
    );
    await workspace.run(owner, promoteProposal, first);
    await expect(workspace.run(owner, promoteProposal, second)).rejects.toThrow(
      'is at release 1, not 0',
    );
  });
});

describe('releases', () => {
  it('retire, reorder and roll back, each as a new release', async () => {
    const { workspace, release, inForce } = await given();
    await release([RIGHT, HOTEL]);
    await release({ kind: 'reorder', order: [2, 1] });
    await release(edit([TOO_GENERAL], [2]));
    expect(await inForce()).toEqual([3, 1]);
    await release({ kind: 'rollback', release: 1 });
    expect(await Promise.all([0, 1, 2, 3, 4].map(inForce))).toEqual([
      [],
      [1, 2],
      [2, 1],
      [3, 1],
      [1, 2],
    ]);
    expect((await describeRule(workspace, 2)).changes).toEqual([
      { release: 1, inForce: true },
      { release: 3, inForce: false },
      { release: 4, inForce: true },
    ]);
    const diff = async (from, to) =>
      (await workspace.compute(diffReleases, { from, to })).flatMap(({ rows }) =>
        rows.map(({ id, status }) => `${id} ${status}`),
      );
    expect(await diff(2, 3)).toEqual(['2 retired', '3 added', '1 kept']);
    expect(await diff(1, 2)).toEqual(['2 moved', '1 moved']);
    expect(await diff(4, 1)).toEqual([]);
  });

  it('keep the id of a rule that is learned again', async () => {
    const { release, inForce } = await given();
    await release([RIGHT, HOTEL]);
    await release(edit(['payable(X) :- kind(X, hotel).', TOO_GENERAL], [1, 2]));
    expect(await inForce()).toEqual([2, 3]);
  });

  it.each(['desk(_, front).', 'desk(_, front) :- throw(refer).'])(
    'keep the default %s last',
    async (last) => {
      const { release, inForce, declare } = await given();
      await declare('desk/2', ['front', 'back']);
      await release(['desk(C, back) :- kind(C, hotel).', last], { concept: 'desk/2' });
      await release(['desk(C, back) :- kind(C, travel).'], { concept: 'desk/2' });
      expect(await inForce()).toEqual([1, 3, 2]);
    },
  );

  it.each([
    [edit([RIGHT]), 'would change nothing'],
    [edit([], [9]), 'Rule 9 is not among'],
    [{ kind: 'reorder', order: [] }, 'must name each'],
    [{ kind: 'rollback', release: 5 }, 'no release 5'],
    [edit(['other(C) :- kind(C, meal).']), 'concludes other/1'],
  ])('refuse %j', async (change, message) => {
    const { release, propose } = await given();
    await release([RIGHT]);
    await expect(propose(change)).rejects.toThrow(message);
  });
});

describe('a proposal page', () => {
  it('shows threads, and what each revision changed', async () => {
    const { workspace, propose, revise, annotator, reviewer } = await given();
    const proposal = await propose([TOO_GENERAL]);
    const [{ position: thread }] = await workspace.run(reviewer, commentOnProposal, {
      proposal,
      thread: null,
      text: 'Receipts?',
    });
    await workspace.run(annotator, commentOnProposal, { proposal, thread, text: 'True.' });
    await workspace.run(reviewer, resolveThread, { proposal, thread, resolved: true });
    await revise(proposal, annotator, edit([RIGHT]));
    expect((await describeProposal(workspace, proposal)).timeline).toMatchObject([
      { did: 'proposed this' },
      {
        text: 'Receipts?',
        thread: { resolved: true, replies: [{ by: annotator, text: 'True.' }] },
      },
      {
        did: 'made revision 2',
        edit: { removed: [{ clause: TOO_GENERAL }], added: [{ clause: RIGHT }] },
      },
    ]);
    await expect(
      workspace.run(reviewer, commentOnProposal, { proposal, thread: 3, text: 'x' }),
    ).rejects.toThrow('no thread 3');
  });

  it.each([
    ['payable(C) :- kind(C, meal', /^\d+:\d+: /],
    ['payable(C) :- kind(C, meal).\nother(x).', /^2:1: This rule concludes other\/1/],
    [':- dynamic p/1.', /rules only/],
  ])('refuses the written rule %j at its place', async (text, message) => {
    const { workspace } = await given();
    await expect(
      workspace.compute(readRules, { concept: 'payable/1', texts: [text] }),
    ).rejects.toThrow(message);
  });
});
