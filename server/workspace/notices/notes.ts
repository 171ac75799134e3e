/** The events that carry a comment or a note, in which a member can be mentioned. */
import { RuleConfirmed } from '@/server/workspace/audit/provenance/flags';
import { addressCase } from '@/server/workspace/cases/address';
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { DecisionChallenged } from '@/server/workspace/decisions/deciding/events';
import { TestCaseSaved } from '@/server/workspace/decisions/test-cases/test-cases';
import { maySeeCase } from '@/server/workspace/labelling/labels/blindness';
import { Adjudicated, Classified } from '@/server/workspace/labelling/labels/events';
import type { Scope } from '@/server/workspace/labelling/labels/instance';
import * as review from '@/server/workspace/review/proposals/events';

export interface Note {
  readonly text: string;
  /** The page of the workspace on which it can be read. */
  readonly link: string;
  readonly concept: string;
  /** A note on a case is never quoted, because the case may be hidden from the reader or be erased. */
  readonly about:
    | { readonly kind: 'proposal' | 'rule'; readonly id: number }
    | { readonly kind: 'case'; readonly id: string; readonly isAnswer: boolean };
  mayBeReadBy(view: View, viewer: Viewer): Promise<boolean>;
}

type ReadNote = (event: RecordedEvent) => Note;

function defineNote<Data extends { concept: string }>(
  type: EventType<Data>,
  read: (event: RecordedEvent<Data>) => Pick<Note, 'text' | 'about'> & Partial<Note>,
): [string, ReadNote] {
  const readNote = (event: RecordedEvent<Data>): Note => ({
    concept: event.data.concept,
    link: type.link?.(event) ?? '',
    mayBeReadBy: async (view, viewer) => !(await type.secret?.from(view, viewer, event)),
    ...read(event),
  });
  return [type.type, readNote as ReadNote];
}

const onProposal = (id: number, text: string) => ({
  text,
  about: { kind: 'proposal', id } as const,
});

const readReviewText = ({ data }: RecordedEvent<{ proposal: number; text: string }>) =>
  onProposal(data.proposal, data.text);

function onCase(
  data: Scope & { instance: string; text: string; note?: string },
  isAnswer: boolean,
) {
  return {
    text: data.note ?? '',
    about: { kind: 'case', id: data.instance, isAnswer } as const,
    link:
      data.inquiry === null
        ? addressCase(data.concept, data.instance)
        : `/inquiries/${data.inquiry}`,
    mayBeReadBy: (view: View, viewer: Viewer) => maySeeCase(view, viewer, data, data.text),
  };
}

const readDecisionNote = ({ data, position }: RecordedEvent<{ note: string }>) => ({
  text: data.note,
  about: { kind: 'case', id: String(position), isAnswer: false } as const,
});

const NOTES = new Map([
  defineNote(review.ProposalOpened, ({ data, position }) => onProposal(position, data.description)),
  defineNote(review.ProposalRevised, ({ data }) => onProposal(data.proposal, data.reason)),
  defineNote(review.ProposalCommented, readReviewText),
  defineNote(review.ProposalApproved, readReviewText),
  defineNote(review.ChangesRequested, readReviewText),
  defineNote(review.ProposalRejected, readReviewText),
  defineNote(RuleConfirmed, ({ data }) => ({
    text: data.note,
    about: { kind: 'rule', id: data.rule },
  })),
  defineNote(Classified, ({ data }) => onCase(data, true)),
  defineNote(Adjudicated, ({ data }) => onCase(data, false)),
  defineNote(DecisionChallenged, readDecisionNote),
  defineNote(TestCaseSaved, readDecisionNote),
]);

export const NOTE_EVENT_TYPES = [...NOTES.keys()];

export const findNote = (event: RecordedEvent): Note | undefined => NOTES.get(event.type)?.(event);
