/** What each mode of inquiry supplies to the life cycle that all of them share. */
import { z } from 'zod';
import { qualityReportSchema } from '@/server/learn/evaluate/quality';
import type { LearnerRun } from '@/server/workspace/core/subject';
import type { View } from '@/server/workspace/core/view';
import type { Inquiry } from './inquiries';
import type { StoredRevision } from './stored-revision';

/**
 * How far an inquiry has come by its own work:
 * - `learning`: a job is running, or waits its turn;
 * - `asking`: more answers can still improve its rules;
 * - `ready`: it has rules, and nothing more to ask;
 * - `contradictory`: its answers contradict each other;
 * - `no-rules`: its job failed, was cancelled or found nothing.
 */
export const MODE_STATUSES = ['learning', 'asking', 'ready', 'contradictory', 'no-rules'] as const;

export interface InquiryProgress {
  readonly status: (typeof MODE_STATUSES)[number];
  /** The member whose home page says when the inquiry is ready or contradictory. */
  readonly waitsFor: string | null;
  /** The position at which the present attempt began. An earlier proposal is of an earlier attempt. */
  readonly since: number;
  /** Where the result rests on the knowledge as it once was, the position at which it was read. */
  readonly knowledgeRead?: number;
  /** Where the result rests on the labels as they once were, when they were read and how many there were. */
  readonly labelsRead?: { readonly position: number; readonly count: number };
}

/** Which of an inquiry's results is meant. Each mode reads the fields that concern it. */
export const resultChoice = z.object({
  /** From a solution: which of the rules that fit. A number is a place in the general boundary. */
  rule: z.union([z.enum(['best', 'specific']), z.int().min(0)]).optional(),
  /** From a solution: the rule in full, or shortened by the team's own predicates. */
  form: z.enum(['full', 'short']).optional(),
  /** From labels: the stored run that the member was looking at. */
  run: z.int().min(0).optional(),
});
export type ResultChoice = z.infer<typeof resultChoice>;

/** What cross-validation found. Early results have only the first three fields. */
export const heldOutFigures = z.object({
  precision: z.number().nullable(),
  recall: z.number().nullable(),
  folds: z.int(),
  quality: qualityReportSchema.optional(),
  /** For each learned rule in order, how often it is expected to be right on new cases. */
  rulePrecisions: z.array(z.number().nullable()).optional(),
});

/** An inquiry's rules, with all that an auditor needs in order to learn them again. */
export interface InquiryResult extends Pick<LearnerRun, 'methodVersion' | 'settings' | 'position'> {
  /** Clauses as a proposal holds them. There are none if no rule fits. */
  readonly rules: readonly string[];
  /** Clauses of new predicates that the rules call. */
  readonly helpers: readonly string[];
  /**
   * Whose labels it learned from. Rules learned from the concept's labels are meant to cover the
   * whole concept. One learned from the inquiry's own questions covers one kind of case.
   */
  readonly labels: 'concept' | 'inquiry';
  /** What became of the rules that it started from, if it revised any. */
  readonly revision?: StoredRevision;
  /** How many labelled cases or answers it learned from. */
  readonly cases: number;
  /** The positions of its other evidence, such as queries, verdicts and the event of its job. */
  readonly evidence: number[];
  readonly heldOut?: z.infer<typeof heldOutFigures>;
}

export interface InquiryModeHandler {
  /** Reads only a few stored entries, because lists call it for every inquiry. */
  loadProgress(view: View, inquiry: Inquiry): Promise<InquiryProgress>;
  /** May run a learner, so it is called only from a task. Gives nothing while there is no result. */
  loadResult(
    view: View,
    inquiry: Inquiry,
    choice: ResultChoice,
  ): Promise<InquiryResult | undefined>;
}
