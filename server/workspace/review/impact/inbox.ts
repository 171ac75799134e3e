/** The list of proposals, and what each one waits for. It agrees with each proposal's own page. */
import { LRUCache } from 'lru-cache';
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { sha256 } from '@/server/workspace/core/content';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import { type Compute, defineTask } from '@/server/workspace/core/task';
import { list, page, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { knowledgeVersion } from '@/server/workspace/data/sources/sources';
import { testCases } from '@/server/workspace/decisions/test-cases/test-cases';
import { loadProposal, type Proposal, proposals } from '../proposals/proposals';
import { assessStanding, loadCircumstances } from '../proposals/standing';
import type { Clearance } from '../releases/promote';
import { buildClearance, tryProposal } from './clear';

/** What a proposal waits for from one member. */
type Turn = 'review' | 'edit' | 'promote' | null;

/** Tries a proposal on a sample of the cases. Null if it no longer applies to the rules in force. */
export const previewClearance = defineTask({
  name: 'preview-clearance',
  lane: 'trial',
  async run(view, input: { proposal: number }): Promise<Clearance | null> {
    const proposal = await loadProposal(view, input.proposal);
    try {
      return await buildClearance(proposal, await tryProposal(view, proposal, { sample: true }));
    } catch (error) {
      if (isPrecedentError(error)) return null;
      throw error;
    }
  },
});

/** New cases and decisions seldom change what a sample finds, so they are noticed only this often. */
const EVENTS_BETWEEN_TRIALS = 1000;

const previews = clearedOnErasure(
  new LRUCache<string, { clearance: Clearance | null }>({ max: 1000 }),
);

/**
 * Every page's sidebar asks what waits, so a preview is kept until the proposal, the knowledge, the
 * concept or the saved tests change. The proposal's own page and its promotion never use it.
 */
async function recallClearance(view: View, compute: Compute, proposal: Proposal) {
  const [knowledge, release, concept, tests] = await Promise.all([
    knowledgeVersion(view),
    currentRelease(view),
    loadConcept(view, proposal.concept),
    list(view, testCases),
  ]);
  // Whether an approval of an earlier release still stands can turn on any one case.
  const isExact = proposal.reviews.some(
    (review) => review.kind === 'approval' && review.release !== release,
  );
  const age = isExact ? view.position : Math.floor(view.position / EVENTS_BETWEEN_TRIALS);
  const [latest] = await view.events([Math.max(knowledge, proposal.revised)]);
  const key = sha256(JSON.stringify([latest?.hash, age, proposal, concept, tests]));
  const known = previews.get(key) ?? {
    clearance: await compute(previewClearance, { proposal: proposal.id }),
  };
  previews.set(key, known);
  return known.clearance;
}

/** How many approvals of a proposal count, and what it waits for from the viewer. */
async function assessProgress(
  view: View,
  viewer: Viewer,
  compute: Compute,
  proposal: Proposal,
): Promise<{ approvals: number; turn: Turn }> {
  const given = proposal.reviews.filter(
    ({ kind, revision }) => kind === 'approval' && revision === proposal.revision,
  );
  if (proposal.status !== 'open') return { approvals: given.length, turn: null };

  // Only an approval can be voided by the helpers or by a release, so other proposals need no prover.
  const [circumstances, clearance] = await Promise.all([
    loadCircumstances(view, proposal),
    given.length > 0 ? recallClearance(view, compute, proposal) : undefined,
  ]);
  if (clearance === null) return { approvals: 0, turn: null };
  const { reviews, approvals, missing } = assessStanding(proposal, circumstances, clearance);
  const counted = reviews.filter(({ lapse }) => lapse === null);

  function findTurn(): Turn {
    const isAuthor = proposal.author === viewer.id;
    if (counted.some(({ kind }) => kind === 'changes')) return isAuthor ? 'edit' : null;
    if (!may(viewer.role, 'review')) return null;
    if (missing.length === 0)
      return clearance?.blockers.length || clearance?.givesUp ? null : 'promote';
    if (isAuthor && !circumstances.policy.selfApproval) return null;
    return counted.some(({ by }) => by === viewer.id) ? null : 'review';
  }
  return { approvals: approvals.length, turn: findTurn() };
}

export async function listProposals(
  view: View,
  viewer: Viewer,
  compute: Compute,
  {
    status,
    concept,
    cursor,
    limit,
  }: { status: 'open' | 'closed'; concept?: string; cursor?: string | null; limit: number },
) {
  const { items, nextCursor } = await page(
    view,
    proposals,
    {
      indexed: true,
      prefix: status,
      descending: true,
      after: cursor,
      limit,
    },
    (one) => !concept || one.concept === concept,
  );
  const summaries = items.map(async (proposal) => {
    const { id, concept, title, author, time, revision, origin } = proposal;
    return {
      id,
      concept,
      title,
      author,
      time,
      revision,
      status: proposal.status,
      release: proposal.release,
      method: origin.kind === 'induced' ? origin.run.method : null,
      ...(await assessProgress(view, viewer, compute, proposal)),
    };
  });
  return { items: await Promise.all(summaries), nextCursor };
}

const TURNS = {
  review: [
    'Proposals to review',
    'Look at what each would change, then approve it or ask for changes.',
  ],
  edit: ['Proposals of yours to edit', 'A reviewer has asked for changes.'],
  promote: ['Proposals ready to promote', 'They have their approvals.'],
} as const;

export async function waitingInReview(
  view: View,
  viewer: Viewer,
  compute: Compute,
): Promise<Waiting[]> {
  const { items } = await listProposals(view, viewer, compute, {
    status: 'open',
    limit: LIMITS.pageSize,
  });
  return Object.entries(TURNS).map(([turn, [title, detail]]) => {
    const mine = items.filter((proposal) => proposal.turn === turn);
    return {
      title,
      detail,
      link: mine.length === 1 ? `/review/${mine[0]!.id}` : '/review',
      count: mine.length,
    };
  });
}
