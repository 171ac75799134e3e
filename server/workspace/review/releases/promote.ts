import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import type { Content } from '@/server/workspace/core/content';
import { loadProposal, requireCurrent } from '../proposals/proposals';
import { requireRelease } from '../proposals/reviewing';
import { loadCircumstances, assessStanding, type StillCurrent } from '../proposals/standing';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import type { ReleaseImpact } from '@/server/workspace/data/rule-base/impact';
import { loadGround, planChange } from '../proposals/plan';

/** What the prover found about one revision against one release, outside the lock. */
export interface Clearance extends StillCurrent {
  readonly proposal: number;
  readonly revision: number;
  readonly release: number;
  /** Failed checks that forbid a release, in sentences. */
  readonly blockers: readonly string[];
  /** Says which rule gives up on cases, if one does. That forbids a release unless it is overridden. */
  readonly givesUp?: string;
}

export interface Promotion extends Clearance {
  readonly impact?: ReleaseImpact;
  /** The foundation as JSON. A replay of the log has only its hash, and for an old release nothing. */
  readonly content: Content | Pick<Content, 'hash'> | null;
  /** What the reviewer had before them, where that may be older than the clearance. */
  readonly seen?: { readonly revision: number; readonly release: number };
  /** The reviewer's explicit choice to release rules that give up on cases. */
  readonly allowGivingUp?: boolean;
}

/** Of two promotions cleared against one release, the second finds that release gone. */
export const promoteProposal = defineCommand({
  name: 'PromoteProposal',
  permission: 'review',
  contents: ({ content }: Promotion) => (content && 'bytes' in content ? [content] : []),
  async load(view, clearance: Promotion) {
    const proposal = await loadProposal(view, clearance.proposal);
    const [circumstances, ground] = await Promise.all([
      loadCircumstances(view, proposal),
      loadGround(view, proposal.concept, proposal.change),
    ]);
    return { proposal, circumstances, ground };
  },
  decide(promotion, { proposal, circumstances, ground }) {
    const { revision, release, foundation, content, blockers, givesUp, seen } = promotion;
    for (const basis of [seen ?? { revision, release }, { revision, release }]) {
      requireCurrent(proposal, basis.revision);
      requireRelease(ground.release, basis.release);
    }
    const { approvals, missing } = assessStanding(proposal, circumstances, promotion);
    const reasons = [...missing, ...blockers];
    if (givesUp && !promotion.allowGivingUp)
      reasons.push(`${givesUp} Fix that, or override it by promoting with allowGivingUp.`);
    if (reasons.length > 0) {
      throw new PrecedentError('conflict', `It cannot be promoted yet. ${reasons.join(' ')}`);
    }
    const plan = planChange(ground, proposal.change);
    return [
      ReleaseMade.with({
        ...plan,
        foundation:
          content && foundation !== null ? { content: content.hash, digest: foundation } : null,
        release: release + 1,
        proposal: proposal.id,
        revision,
        approvals,
        ...(promotion.impact && { impact: promotion.impact }),
        ...(givesUp && { overridden: givesUp }),
      }),
    ];
  },
});
