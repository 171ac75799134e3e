import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import type { Outputs } from '@/server/api/root';

export type HypothesesState = NonNullable<Outputs['hypotheses']['get']['state']>;
export type ShownAnswer = NonNullable<HypothesesState['answers'][number]>;
export type DetailOf<Kind> = Extract<HypothesesState['detail'], { kind: Kind }>;

export interface HypothesesPanelProps {
  inquiry: ShownInquiry;
  state: HypothesesState;
  /** Whether the viewer may answer, adjust and propose. */
  editable: boolean;
}
