import { LIMITS } from '@/server/limits';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import { list, page, type View } from '@/server/workspace/core/view';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { type Settings, loadSettings } from '@/server/workspace/team/settings/settings';
import { type Proposal, proposals } from './proposals';
import { assessStanding } from './standing';

/** What a proposal waits for from one member. */
export type Turn = 'review' | 'edit' | 'promote' | null;

/** Judged without the prover, so an approval from before the latest release asks for another look. */
function turnOf(proposal: Proposal, viewer: Viewer, policy: Settings, release: number): Turn {
  if (proposal.status !== 'open') return null;
  const reviewers = proposal.reviews.map(({ by }) => by);
  const { reviews, missing } = assessStanding(proposal, { policy, release, reviewers });
  const standing = reviews.filter(({ lapse }) => lapse === null);
  const isAuthor = proposal.author === viewer.id;
  if (standing.some(({ kind }) => kind === 'changes')) return isAuthor ? 'edit' : null;
  if (!may(viewer.role, 'review')) return null;
  if (missing.length === 0) return 'promote';
  return (isAuthor && !policy.selfApproval) || standing.some(({ by }) => by === viewer.id)
    ? null
    : 'review';
}

export async function listProposals(
  view: View,
  viewer: Viewer,
  { status, cursor, limit }: { status: 'open' | 'closed'; cursor?: string | null; limit: number },
) {
  const [{ items, nextCursor }, settings, release] = await Promise.all([
    page(view, proposals, {
      indexed: true,
      prefix: status,
      descending: true,
      after: cursor,
      limit,
    }),
    loadSettings(view),
    currentRelease(view),
  ]);
  const summaries = items.map((proposal) => {
    const { id, concept, title, author, time, revision, origin, reviews } = proposal;
    const approvals = reviews.filter(
      (review) => review.kind === 'approval' && review.revision === revision,
    ).length;
    const method = origin.kind === 'induced' ? origin.run.method : null;
    const turn = turnOf(proposal, viewer, settings, release);
    return {
      id,
      concept,
      title,
      author,
      time,
      revision,
      status: proposal.status,
      release: proposal.release,
      method,
      approvals,
      turn,
    };
  });
  return { items: summaries, nextCursor };
}

const TURNS = {
  review: [
    'Proposals to review',
    'Look at what each would change, then approve it or ask for changes.',
  ],
  edit: ['Proposals of yours to edit', 'A reviewer has asked for changes.'],
  promote: ['Proposals ready to promote', 'They have their approvals.'],
} as const;

export async function waitingInReview(view: View, viewer: Viewer): Promise<Waiting[]> {
  const [open, settings, release] = await Promise.all([
    list(view, proposals, {
      indexed: true,
      prefix: 'open',
      descending: true,
      limit: LIMITS.pageSize,
    }),
    loadSettings(view),
    currentRelease(view),
  ]);
  return Object.entries(TURNS).map(([turn, [title, detail]]) => {
    const mine = open.filter((proposal) => turnOf(proposal, viewer, settings, release) === turn);
    return {
      title,
      detail,
      link: mine.length === 1 ? `/review/${mine[0]!.id}` : '/review',
      count: mine.length,
    };
  });
}
