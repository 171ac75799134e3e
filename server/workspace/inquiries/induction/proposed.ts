/**
 * Proposing a rule pauses its inquiry's questions, in old logs too. Review comes after inquiries in
 * the order of subjects, so this states the little that is read of its event, and imports nothing.
 * `review/proposals/from-inquiry.ts` has the compiler check that the event keeps this shape.
 */
import type { RecordedEvent } from '@/server/workspace/core/event';

export const PROPOSAL_OPENED = 'ProposalOpened';

export interface ProposalNotice {
  readonly origin: { readonly kind: string; readonly run?: { readonly inquiry: number } };
}

/** The inquiry that a proposal came from, if it came from one. */
export function readProposingInquiry({ data }: RecordedEvent): number | undefined {
  return (data as ProposalNotice).origin.run?.inquiry;
}
