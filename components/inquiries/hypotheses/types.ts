import type { Outputs } from '@/server/api/root';
import type { Inquiry } from '@/server/workspace/inquiries/inquiry/inquiries';

export type State = NonNullable<Outputs['hypotheses']['get']['state']>;
export type ShownAnswer = NonNullable<State['answers'][number]>;
export type DetailOf<Kind> = Extract<State['detail'], { kind: Kind }>;

export interface PanelProps {
  inquiry: Inquiry;
  state: State;
  /** Whether the viewer may answer, adjust and propose. */
  editable: boolean;
}
