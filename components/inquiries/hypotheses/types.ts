import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import type { Outputs } from '@/server/api/root';

export type State = NonNullable<Outputs['hypotheses']['get']['state']>;
export type ShownAnswer = NonNullable<State['answers'][number]>;
export type DetailOf<Kind> = Extract<State['detail'], { kind: Kind }>;

export interface PanelProps {
  inquiry: ShownInquiry;
  state: State;
  /** Whether the viewer may answer, adjust and propose. */
  editable: boolean;
}
