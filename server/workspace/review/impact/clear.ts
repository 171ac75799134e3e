import { digestFoundation } from '@/server/model/rule-sets/compare';
import { type Content, createContent } from '@/server/workspace/core/content';
import { loadFoundationBeforeUpgrade } from '@/server/workspace/data/knowledge/load-rule-sets';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { type Proposal, loadProposal, requireOpen } from '../proposals/proposals';
import type { Clearance, Promotion } from '../releases/promote';
import { findConceptRelease } from '@/server/workspace/data/rule-base/releases';
import { assessConsequences } from './consequences';
import { type Situation, compileBeforeAndAfter } from './situation';
import { surveyCases } from './survey';

interface Options {
  /** An earlier release to try it against. */
  readonly asOf?: number;
  readonly sample?: boolean;
}

export async function tryProposal(view: View, proposal: Proposal, { asOf, sample }: Options = {}) {
  const { concept, change, origin, revision, revised } = proposal;
  const learnedUpTo = origin.kind === 'induced' && revision === 1 ? origin.run.position : revised;
  const situation = await compileBeforeAndAfter(view, concept, change, { asOf });
  const survey = await surveyCases(situation, { learnedUpTo, sample });
  return { situation, survey, consequences: await assessConsequences(situation, survey) };
}

export type Tried = Awaited<ReturnType<typeof tryProposal>>;

/** The earlier releases that approvals saw, and against which the proposal does just the same. */
async function undisturbedReleases(
  proposal: Proposal,
  { situation: now, survey, consequences }: Tried,
) {
  const seen = proposal.reviews.flatMap((review) =>
    review.kind === 'approval' && review.revision === proposal.revision ? [review.release] : [],
  );
  const undisturbed: number[] = [];
  for (const release of new Set(seen)) {
    const base = await findConceptRelease(now.view, proposal.concept, release);
    if (release === now.release || (base?.release ?? 0) !== now.plan.replaces) continue;
    const then = await tryProposal(now.view, proposal, {
      asOf: release,
      sample: survey.untried > 0,
    });
    if (then.consequences.digest() === consequences.digest()) undisturbed.push(release);
  }
  return undisturbed;
}

/** An approval from before the upgrade recorded no digest, so it is held to the sources as they stood then. */
async function isAsBeforeUpgrade({ reviews }: Proposal, { view, plan, foundation }: Situation) {
  if (!reviews.some((review) => review.kind === 'approval' && review.foundation === null))
    return false;
  const then = await loadFoundationBeforeUpgrade(view, plan);
  return digestFoundation(then, foundation.definitions) === foundation.digest;
}

export async function buildClearance(proposal: Proposal, tried: Tried): Promise<Clearance> {
  const failed = tried.consequences.checks.filter(({ status }) => status === 'failed');
  return {
    proposal: proposal.id,
    revision: proposal.revision,
    release: tried.situation.release,
    undisturbed: await undisturbedReleases(proposal, tried),
    foundation: tried.situation.foundation.digest,
    isAsBeforeUpgrade: await isAsBeforeUpgrade(proposal, tried.situation),
    blockers: failed.filter(({ kind }) => kind !== 'gives-up').map(({ summary }) => summary),
    givesUp: failed.find(({ kind }) => kind === 'gives-up')?.summary,
  };
}

/** The proving that a promotion needs, done before it takes the lock. It is never on a sample. */
export const clearProposal = defineTask({
  name: 'clear-proposal',
  lane: 'trial',
  async run(view, input: { proposal: number }): Promise<Promotion & { content: Content }> {
    const proposal = await loadProposal(view, input.proposal);
    requireOpen(proposal);
    const tried = await tryProposal(view, proposal);
    const content = createContent(JSON.stringify(tried.situation.foundation.planned));
    const { tried: cases, changed } = tried.survey;
    const count = (effect: string) => changed.filter((one) => one.effect === effect).length;
    const impact = {
      cases,
      changed: changed.length,
      fixed: count('mends'),
      broken: count('breaks'),
    };
    return { ...(await buildClearance(proposal, tried)), content, impact };
  },
});
