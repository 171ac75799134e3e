import type { DataOf } from '@/server/workspace/core/event';
import { listing } from '@/server/workspace/core/follower';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { InquiryClosed } from '../inquiry/events';
import { LabelChanged } from '@/server/workspace/labelling/labels/events';
import {
  QuestionSkipped,
  QuestionsEnded,
  QuestionsResumed,
  SolutionAnalysed,
  VerdictWeighed,
} from './events';
import { PROPOSAL_OPENED, readProposingInquiry } from './proposed';

/** An inquiry by combined induction. Its boundaries are not stored: see `loadInductionEvidence`. */
export interface InductionInquiry {
  readonly concept: string;
  readonly inquiry: number;
  readonly query: number;
  readonly solution: number;
  readonly startedBy: string | null;
  /** The position of the analysis. */
  readonly analysed: number;
  /** Verdicts on other queries that count, and verdicts on its own query that do not. */
  readonly takenIn: readonly number[];
  readonly leftOut: readonly number[];
  readonly skipped: readonly string[];
  /** Proposing a rule pauses the questions. */
  readonly status: 'asking' | 'paused' | 'closed';
  /** The position at which its questions began, or were last resumed. */
  readonly askingSince: number;
  readonly ended: Pick<DataOf<typeof QuestionsEnded>, 'ending' | 'basis'> | null;
}

const amend = (inquiry: number, fields: (was: InductionInquiry) => Partial<InductionInquiry>) =>
  update<InductionInquiry>(inquiry, (was) => ({ ...was, ...fields(was) }));

/** The index lists, by concept, the inquiries that are still asking questions. */
export const inductions: Projection<InductionInquiry> = {
  name: 'induction',
  version: 2,
  index: ({ status, concept }) => (status === 'asking' ? concept : undefined),
  folds: [
    on(SolutionAnalysed, ({ data: { space: _, rejections, ...named }, position, actor }) =>
      put(named.inquiry, {
        ...named,
        startedBy: actor,
        analysed: position,
        takenIn: rejections,
        leftOut: [],
        skipped: [],
        status: 'asking',
        askingSince: position,
        ended: null,
      }),
    ),
    on(VerdictWeighed, ({ data: { inquiry, verdict, counts } }) => {
      const holding = (ids: readonly number[], has: boolean) => [
        ...ids.filter((id) => id !== verdict),
        ...(has ? [verdict] : []),
      ];
      return amend(inquiry, (was) => ({
        takenIn: holding(was.takenIn, counts),
        leftOut: holding(was.leftOut, !counts),
      }));
    }),
    on(QuestionSkipped, ({ data }) =>
      amend(data.inquiry, (was) => ({ skipped: [...was.skipped, data.text] })),
    ),
    on(QuestionsEnded, ({ data: { inquiry, ending, basis } }) =>
      amend(inquiry, () => ({ ended: { ending, basis } })),
    ),
    on(LabelChanged, ({ data }) =>
      data.inquiry === null ? [] : amend(data.inquiry, () => ({ ended: null })),
    ),
    on(QuestionsResumed, ({ data, position }) =>
      amend(data.inquiry, () => ({
        status: 'asking',
        askingSince: position,
        skipped: [],
        ended: null,
      })),
    ),
    {
      type: PROPOSAL_OPENED,
      changes(event) {
        const inquiry = readProposingInquiry(event);
        if (inquiry === undefined) return [];
        return amend(inquiry, ({ status }) => ({
          status: status === 'asking' ? 'paused' : status,
        }));
      },
    },
    on(InquiryClosed, ({ data }) => amend(data.inquiry, () => ({ status: 'closed' }))),
  ],
};

/** For each query and solution, the latest inquiry that started from that solution. */
export const inquiryBySolution: Projection<number> = {
  name: 'inquiry-by-solution',
  folds: [on(SolutionAnalysed, ({ data }) => put([data.query, data.solution], data.inquiry))],
};

export async function loadInduction(view: View, inquiry: number): Promise<InductionInquiry> {
  return requireFound(
    await view.get(inductions, inquiry),
    `inquiry ${inquiry} by combined induction`,
  );
}

/** The inquiry that started from a solution, unless it has been closed. */
export async function openInquiryOn(
  view: View,
  { query, solution }: { query: number; solution: number },
): Promise<number | null> {
  const inquiry = await view.get(inquiryBySolution, [query, solution]);
  return inquiry !== undefined && (await loadInduction(view, inquiry)).status !== 'closed'
    ? inquiry
    : null;
}

type OpenInduction = Pick<InductionInquiry, 'inquiry' | 'concept' | 'startedBy'>;

/** Every page asks what waits for its viewer, so this spares it reading all the other inquiries. */
export const openInductions = listing<InductionInquiry, OpenInduction>({
  name: 'open-induction',
  source: inductions,
  entries: ({ inquiry, concept, startedBy, status }) =>
    status === 'closed' ? [] : [[inquiry, { inquiry, concept, startedBy }]],
});

/** Lists the open inquiries that ask questions of their own, the latest first. */
export function listOpenInductions(view: View, limit?: number): Promise<OpenInduction[]> {
  return list(view, openInductions, { descending: true, limit });
}
