import { may } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { findRole } from '@/server/workspace/team/members/members';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { type ReviewPolicy, loadSettings } from '@/server/workspace/team/settings/settings';
import type { Proposal, Review } from './proposals';

/** What, beside the proposal itself, decides whether its reviews count. */
interface Circumstances {
  readonly policy: ReviewPolicy;
  readonly release: number;
  /** Of those who have reviewed it, the ones who still may. */
  readonly reviewers: readonly string[];
}

export async function loadCircumstances(view: View, { reviews }: Proposal): Promise<Circumstances> {
  const [policy, release, roles] = await Promise.all([
    loadSettings(view),
    currentRelease(view),
    Promise.all(reviews.map(({ by }) => findRole(view, by))),
  ]);
  const reviewers = reviews.filter((_, index) => roles[index] && may(roles[index], 'review'));
  return { policy, release, reviewers: reviewers.map(({ by }) => by) };
}

/** Why a review no longer counts. */
type Lapse = 'edited' | 'released' | 'helpers' | 'role' | 'own';

interface Standing {
  readonly reviews: readonly (Review & { readonly lapse: Lapse | null })[];
  /** The positions of the approvals that count. */
  readonly approvals: number[];
  /** What review still lacks, in sentences. With nothing, the proposal may be promoted. */
  readonly missing: readonly string[];
}

/** What the prover found about the things that an approval may have seen. */
export interface StillCurrent {
  /** The earlier releases against which the proposal's impact is the same as it is now. */
  readonly undisturbed: readonly number[];
  /** The digest of the foundation that the proposal would release. */
  readonly foundation: string | null;
  /** Whether that is the foundation which approvals from before the upgrade saw. */
  readonly isAsBeforeUpgrade: boolean;
}

/**
 * An approval is bound to the revision, the release and the foundation that it saw. Without
 * `current`, only the latest release counts and the foundation is not compared.
 */
export function assessStanding(
  proposal: Proposal,
  { policy, release, reviewers }: Circumstances,
  current?: StillCurrent,
): Standing {
  function lapseOf(review: Review): Lapse | null {
    if (review.revision !== proposal.revision) return 'edited';
    if (!reviewers.includes(review.by)) return 'role';
    if (review.kind === 'changes') return null;
    if (review.own && !policy.selfApproval) return 'own';
    if (review.release !== release && !current?.undisturbed.includes(review.release))
      return 'released';
    if (!current) return null;
    const sawTheSame =
      review.foundation === null
        ? current.isAsBeforeUpgrade
        : review.foundation === current.foundation;
    return sawTheSame ? null : 'helpers';
  }
  const reviews = proposal.reviews.map((review) => ({ ...review, lapse: lapseOf(review) }));
  const counted = reviews.filter(({ lapse }) => lapse === null);
  const approvals = counted.filter(({ kind }) => kind === 'approval');

  const missing: string[] = [];
  const short = policy.requiredApprovals - approvals.length;
  if (short > 0) {
    const more = approvals.length > 0 ? ' more' : '';
    missing.push(`It needs ${short}${more} approval${short === 1 ? '' : 's'}.`);
  }
  if (counted.some(({ kind }) => kind === 'changes')) {
    missing.push('A reviewer has asked for changes. Edit it, or have them approve.');
  }
  const seenByAnother =
    proposal.accepted === proposal.revision ||
    approvals.some(({ by }) => by !== proposal.revisedBy);
  if (short <= 0 && !seenByAnother && !policy.selfApproval) {
    missing.push(
      'Only its editor has approved this revision. Another reviewer must approve it, or the author accept it.',
    );
  }
  return { reviews, approvals: approvals.map(({ position }) => position), missing };
}
