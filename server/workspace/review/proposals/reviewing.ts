import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { requireFound, type View } from '@/server/workspace/core/view';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import {
  ChangesRequested,
  ProposalApproved,
  ProposalCommented,
  ProposalRejected,
  ThreadResolved,
} from './events';
import { type Proposal, loadProposal, requireCurrent, requireOpen } from './proposals';

const about = ({ concept, id }: Proposal) => ({ concept, proposal: id });

interface Approval {
  readonly proposal: number;
  /** The revision, the release and the digest of the foundation that the reviewer saw. */
  readonly revision: number;
  readonly release: number;
  readonly foundation: string | null;
  readonly text: string;
}

export const approveProposal = defineCommand({
  name: 'ApproveProposal',
  permission: 'review',
  load: (view, input: Approval) =>
    Promise.all([loadProposal(view, input.proposal), loadSettings(view), currentRelease(view)]),
  decide(
    { revision, release, foundation, text },
    [proposal, { selfApproval }, current],
    { actor },
  ) {
    requireCurrent(proposal, revision);
    requireRelease(current, release);
    if (actor === proposal.author && !selfApproval) {
      throw new PrecedentError(
        'forbidden',
        'You cannot approve your own proposal. Ask a colleague or, if you work alone, allow it in Settings.',
      );
    }
    const own = selfApproval && (actor === proposal.author || actor === proposal.revisedBy);
    return [
      ProposalApproved.with({ ...about(proposal), revision, release, foundation, own, text }),
    ];
  },
});

export function requireRelease(current: number, seen: number): void {
  if (current === seen) return;
  throw new PrecedentError(
    'conflict',
    `The rule base is at release ${current}, not ${seen}. Look at the proposal's impact again first.`,
  );
}

export const requestChanges = defineCommand({
  name: 'RequestChanges',
  permission: 'review',
  load: (view, input: { proposal: number; revision: number; text: string }) =>
    loadProposal(view, input.proposal),
  decide({ revision, text }, proposal) {
    requireCurrent(proposal, revision);
    if (text === '') throw new PrecedentError('bad-input', 'Say what should change.');
    return [ChangesRequested.with({ ...about(proposal), revision, text })];
  },
});

export const rejectProposal = defineCommand({
  name: 'RejectProposal',
  permission: 'review',
  load: (view, input: { proposal: number; text: string }) => loadProposal(view, input.proposal),
  decide({ text }, proposal) {
    requireOpen(proposal);
    return [ProposalRejected.with({ ...about(proposal), text })];
  },
});

async function loadWithThread(view: View, input: { proposal: number; thread: number | null }) {
  const proposal = await loadProposal(view, input.proposal);
  if (input.thread === null) return proposal;
  const [first] = proposal.steps.includes(input.thread) ? await view.events([input.thread]) : [];
  const starts =
    first &&
    (ChangesRequested.is(first) || (ProposalCommented.is(first) && first.data.thread === null));
  return requireFound(starts ? proposal : undefined, `thread ${input.thread} on this proposal`);
}

export const commentOnProposal = defineCommand({
  name: 'CommentOnProposal',
  permission: 'contribute',
  load: (view, input: { proposal: number; thread: number | null; text: string }) =>
    loadWithThread(view, input),
  decide({ thread, text }, proposal) {
    if (text === '') throw new PrecedentError('bad-input', 'The comment is empty.');
    return [ProposalCommented.with({ ...about(proposal), thread, text })];
  },
});

export const resolveThread = defineCommand({
  name: 'ResolveThread',
  permission: 'contribute',
  load: (view, input: { proposal: number; thread: number; resolved: boolean }) =>
    loadWithThread(view, input),
  decide: ({ thread, resolved }, proposal) => [
    ThreadResolved.with({ ...about(proposal), thread, resolved }),
  ],
});
