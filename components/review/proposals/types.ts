import type { Outputs } from '@/server/api/root';
import type { RuleEdit } from '@/server/workspace/review/proposals/events';

export type ShownProposal = Outputs['review']['get'];
export type ShownAssessment = Omit<
  Outputs['review']['impact'],
  'revision' | 'reviews' | 'obstacles' | 'overridable'
>;

/** One rule of a change that is being edited. */
export interface EditedRule {
  readonly concept: string;
  readonly change: RuleEdit;
  readonly rule: string;
}
