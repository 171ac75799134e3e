/** Where an inquiry stands: what its mode says of it, together with what has been proposed from it. */
import type { InquiryMode } from '@/server/learn/method';
import { describeMethod } from '@/server/learn/registry';
import { LIMITS } from '@/server/limits';
import { on, type Projection, upsert } from '@/server/workspace/core/projection';
import type { Viewer } from '@/server/workspace/core/roles';
import type { Waiting } from '@/server/workspace/core/subject';
import type { View } from '@/server/workspace/core/view';
import { answerByAnswer } from '@/server/workspace/inquiries/hypotheses/mode';
import { listOpenInductions } from '@/server/workspace/inquiries/induction/inductions';
import { fromSolution } from '@/server/workspace/inquiries/induction/mode';
import { findChanges } from '@/server/workspace/inquiries/inquiry/changes';
import { mayEndWork } from '@/server/workspace/inquiries/inquiry/commands';
import { type Inquiry, loadInquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import { type InquiryModeHandler, MODE_STATUSES } from '@/server/workspace/inquiries/inquiry/mode';
import { inOneGo } from '@/server/workspace/inquiries/learning/mode';
import { listRunsWithRules } from '@/server/workspace/inquiries/learning/runs';
import { ProposalOpened } from './events';
import { loadProposal } from './proposals';

export const MODES: Record<InquiryMode, InquiryModeHandler> = {
  'from-solution': fromSolution,
  'in-one-go': inOneGo,
  'answer-by-answer': answerByAnswer,
};

export const INQUIRY_STATUSES = [...MODE_STATUSES, 'proposed', 'closed'] as const;
type InquiryStatus = (typeof INQUIRY_STATUSES)[number];

/** For each inquiry, the ids of the proposals that were made from it, the oldest first. */
export const inquiryProposals: Projection<readonly number[]> = {
  name: 'inquiry-proposals',
  folds: [
    on(ProposalOpened, ({ data: { origin }, position }) =>
      origin.kind === 'induced'
        ? upsert<readonly number[]>(origin.run.inquiry, (was = []) => [...was, position])
        : [],
    ),
  ],
};

export async function listInquiryProposals(
  view: View,
  inquiry: number,
): Promise<readonly number[]> {
  return (await view.get(inquiryProposals, inquiry)) ?? [];
}

async function loadStanding(view: View, inquiry: Inquiry) {
  const { title, mode } = await describeMethod(inquiry.method);
  const [progress, proposals] = await Promise.all([
    MODES[mode].loadProgress(view, inquiry),
    listInquiryProposals(view, inquiry.id),
  ]);
  const isProposed = proposals.some((proposal) => proposal > progress.since);
  const status: InquiryStatus = !inquiry.open
    ? 'closed'
    : isProposed
      ? 'proposed'
      : progress.status;
  return { progress, summary: { ...inquiry, methodTitle: title, mode, status, proposals } };
}

/** An inquiry as a list shows it. */
export async function summariseInquiry(view: View, inquiry: Inquiry) {
  return (await loadStanding(view, inquiry)).summary;
}

/** An inquiry as its own page shows it. */
export async function describeInquiry(view: View, id: number, viewer: Viewer) {
  const { summary, progress } = await loadStanding(view, await loadInquiry(view, id));
  const [changed, proposed] = await Promise.all([
    findChanges(view, summary.concept, progress),
    Promise.all(summary.proposals.map((proposal) => loadProposal(view, proposal))),
  ]);
  return {
    ...summary,
    changed,
    /** The latest of its proposals that is still under review. */
    inReview: proposed.findLast(({ status }) => status === 'open')?.id ?? null,
    mayClose: summary.open && mayEndWork(summary.startedBy, viewer),
  };
}

const WAITING = [
  ['ready', 'Learned rules to look at', 'Propose them, or close the inquiry.'],
  ['contradictory', 'Answers that contradict each other', 'Take one back to go on.'],
] as const;

/** The viewer's inquiries that can go no further without them. */
export async function listWaitingInquiries(view: View, viewer: Viewer): Promise<Waiting[]> {
  const [runs, inductions] = await Promise.all([
    listRunsWithRules(view, viewer.id, LIMITS.pageSize),
    listOpenInductions(view, LIMITS.pageSize),
  ]);
  const candidates = [...runs, ...inductions.filter(({ startedBy }) => startedBy === viewer.id)];
  const all = await Promise.all(
    candidates.map(async ({ inquiry }) => loadStanding(view, await loadInquiry(view, inquiry))),
  );
  const own = all.filter(({ progress }) => progress.waitsFor === viewer.id);
  return WAITING.flatMap(([status, title, detail]) => {
    const ids = own
      .filter(({ summary }) => summary.status === status)
      .map(({ summary }) => summary.id);
    const link = ids.length === 1 ? `/inquiries/${ids[0]}` : '/inquiries';
    return ids.length > 0 ? [{ title, detail, link, count: ids.length }] : [];
  });
}
