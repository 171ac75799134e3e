import type { Outputs } from '@/server/api/root';

export type Overview = Outputs['induction']['overview'];

export interface PanelProps {
  readonly concept: string;
  readonly inquiry: number;
  readonly overview: Overview;
  /** Whether the viewer may change the inquiry. */
  readonly editable: boolean;
}
