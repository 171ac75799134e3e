import type { Outputs } from '@/server/api/root';
import type { Change } from '@/server/workspace/review/proposals/events';

export type Proposal = Outputs['review']['get'];
export type Assessment = Omit<Outputs['review']['impact'], 'revision' | 'reviews' | 'obstacles'>;
export type Edit = Extract<Change, { kind: 'edit' }>;

/** One rule of a change that is being edited. */
export interface Focus {
  readonly concept: string;
  readonly change: Edit;
  readonly rule: string;
}
