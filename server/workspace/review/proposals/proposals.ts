import { PrecedentError } from '@/server/errors';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { requireFound, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import {
  type RuleChange,
  ChangesRequested,
  type ProposalOrigin,
  ProposalApproved,
  ProposalCommented,
  ProposalOpened,
  ProposalRejected,
  ProposalRevised,
  ProposalWithdrawn,
  RevisionAccepted,
  ThreadResolved,
} from './events';
import { ReviewersAsked } from './reviewer-events';

export type ProposalStatus = 'open' | 'promoted' | 'rejected' | 'withdrawn';

/** A reviewer's latest word on a proposal. */
export type Review = {
  readonly by: string;
  readonly position: number;
  readonly revision: number;
} & (
  | {
      readonly kind: 'approval';
      readonly release: number;
      readonly foundation: string | null;
      readonly own: boolean;
    }
  | { readonly kind: 'changes' }
);

export interface Proposal {
  readonly id: number;
  readonly concept: string;
  readonly title: string;
  readonly description: string;
  readonly origin: ProposalOrigin;
  readonly author: string;
  readonly time: string;
  readonly status: ProposalStatus;
  readonly revision: number;
  readonly change: RuleChange;
  /** Who made the latest revision. They count as an author of it. */
  readonly revisedBy: string;
  /** The position of the event that made it. */
  readonly revised: number;
  /** The latest revision by someone else that the author has accepted. */
  readonly accepted: number | null;
  readonly reviews: readonly Review[];
  readonly release: number | null;
  /** The positions of all its events, for its timeline. */
  readonly steps: readonly number[];
}

type Step = RecordedEvent<{ readonly proposal: number }>;

function step(event: Step, changed: (was: Proposal) => Partial<Proposal> = () => ({})) {
  return update<Proposal>(event.data.proposal, (was) => ({
    ...was,
    ...changed(was),
    steps: [...was.steps, event.position],
  }));
}

const reviewed = (event: Step, review: Review) =>
  step(event, ({ reviews }) => ({
    reviews: [...reviews.filter(({ by }) => by !== review.by), review],
  }));

export const proposals: Projection<Proposal> = {
  name: 'proposal',
  version: 2,
  index: ({ status }) => (status === 'open' ? 'open' : 'closed'),
  folds: [
    on(ProposalOpened, ({ data, position, actor, time }) =>
      put(position, {
        ...data,
        id: position,
        author: actor ?? '',
        revisedBy: actor ?? '',
        revised: position,
        time,
        status: 'open',
        revision: 1,
        accepted: null,
        reviews: [],
        release: null,
        steps: [position],
      }),
    ),
    on(ProposalRevised, (event) => {
      const { revision, change } = event.data;
      return step(event, () => ({
        revision,
        change,
        revisedBy: event.actor ?? '',
        revised: event.position,
      }));
    }),
    on(ProposalApproved, (event) => {
      const { actor, position, data } = event;
      const { revision, release, foundation, own } = data;
      return reviewed(event, {
        kind: 'approval',
        by: actor ?? '',
        position,
        revision,
        release,
        foundation,
        own,
      });
    }),
    on(ChangesRequested, (event) => {
      const { actor, position, data } = event;
      return reviewed(event, {
        kind: 'changes',
        by: actor ?? '',
        position,
        revision: data.revision,
      });
    }),
    on(RevisionAccepted, (event) => step(event, () => ({ accepted: event.data.revision }))),
    on(ReviewersAsked, (event) => step(event)),
    on(ProposalCommented, (event) => step(event)),
    on(ThreadResolved, (event) => step(event)),
    on(ProposalRejected, (event) => step(event, () => ({ status: 'rejected' }))),
    on(ProposalWithdrawn, (event) => step(event, () => ({ status: 'withdrawn' }))),
    on(ReleaseMade, (event) =>
      step(event, () => ({ status: 'promoted', release: event.data.release })),
    ),
  ],
};

export async function loadProposal(view: View, id: number): Promise<Proposal> {
  return requireFound(await view.get(proposals, id), `proposal ${id}`);
}

export function requireOpen({ id, status }: Proposal): void {
  if (status !== 'open') throw new PrecedentError('conflict', `Proposal ${id} has been ${status}.`);
}

/** Refuses to act on a revision other than the one that the member saw. */
export function requireCurrent(proposal: Proposal, seen: number): void {
  requireOpen(proposal);
  if (proposal.revision === seen) return;
  throw new PrecedentError(
    'conflict',
    `The proposal is at revision ${proposal.revision}, not ${seen}. Look at it again first.`,
  );
}
