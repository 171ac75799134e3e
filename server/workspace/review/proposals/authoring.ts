import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { readClause } from '@/server/logic/syntax/read';
import { getPredicate } from '@/server/logic/term';
import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { may } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { findRole } from '@/server/workspace/team/members/members';
import { type Ground, loadGround, planChange } from './plan';
import {
  type RuleChange,
  ProposalOpened,
  ProposalRevised,
  ProposalWithdrawn,
  RevisionAccepted,
} from './events';
import { type Proposal, loadProposal, requireCurrent, requireOpen } from './proposals';
import { ReviewersAsked } from './reviewer-events';
import { checkReviewers } from './reviewers';

export type NewProposal = DataOf<typeof ProposalOpened> & {
  /** The members to ask by name for a review. */
  readonly reviewers?: readonly string[];
};

function checkChange(ground: Ground, change: RuleChange): void {
  const exceptions =
    change.kind === 'edit' ? (change.rows ?? []).flatMap(({ no }) => no ?? []) : [];
  if (exceptions.length > 0 && (ground.concept.classes || ground.concept.kind !== 'definition'))
    throw new PrecedentError('bad-input', 'Only a yes-or-no definition has rows that say no.');
  const added = change.kind === 'edit' ? [...change.add, ...exceptions] : [];
  if (added.length > LIMITS.proposalRules) {
    throw new PrecedentError('too-large', `A proposal adds at most ${LIMITS.proposalRules} rules.`);
  }
  for (const [index, text] of added.entries()) {
    const about = getPredicate(readClause(text).head);
    if (about === ground.concept.id) continue;
    throw new PrecedentError(
      'bad-input',
      `Rule ${index + 1} concludes ${about}, but this proposal is about ${ground.concept.id}.`,
    );
  }
  planChange(ground, change);
}

/** The one door to review, for induced and written rules alike. Clauses use standard operators. */
export const openProposal = defineCommand({
  name: 'OpenProposal',
  permission: 'contribute',
  load: (view, input: NewProposal, actor) =>
    Promise.all([
      loadGround(view, input.concept, input.change),
      checkReviewers(view, input.reviewers ?? [], actor),
    ]),
  decide(input, [ground, reviewers], { position }) {
    checkChange(ground, input.change);
    const asked = { concept: input.concept, proposal: position, reviewers, added: reviewers };
    return [
      ProposalOpened.with(input),
      ...(reviewers.length > 0 ? [ReviewersAsked.with(asked)] : []),
    ];
  },
});

/** A proposal, for someone who may change it: its author, or a reviewer. */
async function loadOwn(view: View, id: number, actor: string | null): Promise<Proposal> {
  const [proposal, role] = await Promise.all([loadProposal(view, id), findRole(view, actor)]);
  if (proposal.author === actor || (role && may(role, 'review'))) return proposal;
  throw new PrecedentError('forbidden', 'Only its author or a reviewer may change a proposal.');
}

export const reviseProposal = defineCommand({
  name: 'ReviseProposal',
  permission: 'contribute',
  async load(
    view,
    input: { proposal: number; revision: number; change: RuleChange; reason: string },
    actor,
  ) {
    const proposal = await loadOwn(view, input.proposal, actor);
    return { proposal, ground: await loadGround(view, proposal.concept, input.change) };
  },
  decide({ revision, change, reason }, { proposal, ground }) {
    requireCurrent(proposal, revision);
    checkChange(ground, change);
    const { concept, id } = proposal;
    return [
      ProposalRevised.with({ concept, proposal: id, revision: revision + 1, change, reason }),
    ];
  },
});

export const acceptRevision = defineCommand({
  name: 'AcceptRevision',
  permission: 'contribute',
  load: (view, input: { proposal: number; revision: number }) => loadProposal(view, input.proposal),
  decide({ revision }, proposal, { actor }) {
    requireCurrent(proposal, revision);
    if (actor !== proposal.author) {
      throw new PrecedentError('forbidden', "Only its author can accept a reviewer's edit.");
    }
    if (proposal.revisedBy === actor || proposal.accepted === revision) return [];
    return [RevisionAccepted.with({ concept: proposal.concept, proposal: proposal.id, revision })];
  },
});

export const withdrawProposal = defineCommand({
  name: 'WithdrawProposal',
  permission: 'contribute',
  load: (view, input: { proposal: number }) => loadProposal(view, input.proposal),
  decide(_input, proposal, { actor }) {
    requireOpen(proposal);
    if (actor !== proposal.author) {
      throw new PrecedentError('forbidden', 'Only its author can withdraw a proposal.');
    }
    return [ProposalWithdrawn.with({ concept: proposal.concept, proposal: proposal.id })];
  },
});
