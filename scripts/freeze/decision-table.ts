import type { Api } from '@/tests/support/caller';

/** Releases a table with a named rule and a row that says no, for a concept of its own. */
export async function releaseTable(workspace: string, owner: Api): Promise<void> {
  const concept = 'modest/1';
  await owner.concepts.declare({ workspace, concept, kind: 'definition' });
  await owner.settings.setReviewPolicy({ workspace, requiredApprovals: 1, selfApproval: true });
  const { id: proposal } = await owner.review.propose({
    workspace,
    concept,
    title: 'A written policy',
    change: {
      kind: 'edit',
      add: ['modest(Claim) :- amount(Claim, _).'],
      rows: [
        { no: 'modest(Claim) :- amount(Claim, Amount), Amount > 300.', name: 'Large claims' },
        { add: 0, name: 'The rest', rationale: 'The policy sets no other limit.' },
      ],
    },
  });
  const { release } = await owner.rules.base({ workspace });
  const seen = { workspace, proposal, revision: 1, release };
  await owner.review.approve(seen);
  await owner.review.promote(seen);
}
