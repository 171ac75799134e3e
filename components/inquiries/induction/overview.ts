import type { Outputs } from '@/server/api/root';

export type InductionOverview = Outputs['induction']['overview'];

export interface InductionPanelProps {
  readonly concept: string;
  readonly inquiry: number;
  readonly overview: InductionOverview;
  /** Whether the viewer may change the inquiry. */
  readonly editable: boolean;
}
