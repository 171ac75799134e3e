import type { Outputs } from '@/server/api/root';
import type { RuleChange } from '@/server/workspace/review/proposals/events';

export type ShownProposal = Outputs['review']['get'];
export type ShownAssessment = Omit<
  Outputs['review']['impact'],
  'revision' | 'reviews' | 'obstacles'
>;
export type Edit = Extract<RuleChange, { kind: 'edit' }>;

/** One rule of a change that is being edited. */
export interface EditedRule {
  readonly concept: string;
  readonly change: Edit;
  readonly rule: string;
}
