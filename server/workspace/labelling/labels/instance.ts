import { UNSURE } from '@/server/workspace/data/concepts/classes';

export interface Scope {
  readonly concept: string;
  readonly inquiry: number | null;
}

/** A column of a case that decided an answer or, with `wordIndex`, one word of that column's text. */
export interface AnswerReason {
  /** The column's predicate, or its header if it has no facts. */
  readonly column: string;
  readonly wordIndex?: number;
}

export interface Answer {
  /** A member's id, or that of an imported annotator. */
  readonly member: string;
  /** The file that the answer came from, if it was imported. */
  readonly source?: string;
  readonly answer: string;
  readonly note?: string;
  /** It was given after the member had been shown what the rules make of the case. */
  readonly notBlind?: true;
  /** The id of the bulk answer that it is a part of. */
  readonly bulk?: number;
  readonly reasons?: readonly AnswerReason[];
  /** The version of the guidelines that it was given under, if they had one. */
  readonly guidelines?: number;
  readonly position: number;
}

interface Adjudication {
  readonly label: string;
  readonly by: string | null;
  readonly note?: string;
  readonly gold: boolean;
  readonly position: number;
}

/** Something that was said about a case, and that counts no more because a class was split. */
export interface SetAside {
  readonly kind: 'answer' | 'import' | 'adjudication';
  readonly by: string | null;
  readonly answer: string;
  /** The position of the event that holds it, with any note. */
  readonly position: number;
  /** The class that was split. */
  readonly split: string;
}

export interface Instance extends Scope {
  readonly id: string;
  readonly text: string;
  /** The position of the event that added the instance. */
  readonly added: number;
  readonly reason?: string;
  readonly priority?: number;
  readonly assignees?: readonly string[];
  /** The members who have been shown what the rules make of it. */
  readonly shownTo?: readonly string[];
  /** Each member's current answer, with the latest last. */
  readonly answers: readonly Answer[];
  readonly imported?: {
    readonly label: string;
    readonly source: string;
    readonly position: number;
  };
  readonly adjudication?: Adjudication;
  readonly setAside?: readonly SetAside[];
  readonly label: string | null;
  /** The position of the event that last changed the label. */
  readonly settled: number | null;
  /** How many answers the instance had when it got its label. */
  readonly quorum?: number;
  readonly disputed?: boolean;
  /** Whether the instance's facts changed after it was answered. */
  readonly flagged?: boolean;
  /** While it is flagged: a position at which its facts were still those that people judged. */
  readonly judgedAt?: number;
  /** The position of the event that last changed its facts. */
  readonly revised?: number;
  /** The challenge for which it was last flagged, if that was the cause. */
  readonly challenge?: { readonly decision: number; readonly note: string };
  /** Whether a live decision waits for it, which puts it before any ranked case. */
  readonly expedited?: boolean;
  /** Whether a member has sent it to the front of the queue, where it is asked even if its label was imported. */
  readonly requested?: boolean;
  readonly withdrawn?: boolean;
  readonly removed?: boolean;
}

export const scopeKey = ({ concept, inquiry }: Scope) => [concept, inquiry ?? 0] as const;

/** How an event names an instance. */
export const identifyInstance = ({ concept, inquiry, id, text }: Instance) => ({
  concept,
  inquiry,
  instance: id,
  text,
});

/** The version of a case's facts. A card carries it, and an answer names it. */
export const getFactsVersion = ({ revised, added }: Instance): number => revised ?? added;

/** An instance's answers, with some imported answers in place of those annotators' earlier ones. */
export function mergeAnswers({ answers }: Instance, given: readonly Answer[]): Answer[] {
  return [...answers.filter((old) => !given.some(({ member }) => member === old.member)), ...given];
}

export const findAnswer = ({ answers }: Instance, member: string) =>
  answers.find((given) => given.member === member);

/** For a case whose text may have changed, where the index of a word could name another word. */
export const keepColumnsOnly = (reasons: readonly AnswerReason[]): AnswerReason[] =>
  [...new Set(reasons.map(({ column }) => column))].map((column) => ({ column }));

export const wasShownOutcome = ({ shownTo = [] }: Instance, member: string) =>
  shownTo.includes(member);

export const answersOfOthers = ({ answers }: Instance, member: string | null) =>
  answers.filter((given) => given.member !== member);

/** The answers that name a class. */
export const listVotes = ({ answers }: Instance) =>
  answers.filter(({ answer }) => answer !== UNSURE);

export const isPresent = ({ removed, withdrawn, answers }: Instance) =>
  !removed && !(withdrawn && answers.length === 0);

/** Whether the queue may offer an instance, provided that its overlap has room. */
export const isQueued = ({ removed, withdrawn, imported, requested, adjudication }: Instance) =>
  !removed && !withdrawn && (!imported || !!requested) && !adjudication;

/**
 * Lists an instance's takers: the members who hold a place in its overlap, by an answer or an
 * assignment.
 */
export function listTakers({ answers, assignees = [] }: Instance): string[] {
  // Takers are part of a key. An imported annotator never asks for a case, so a number will do.
  let imported = 0;
  const takers = answers.map(({ member, source }) =>
    source === undefined ? member : `i${imported++}`,
  );
  for (const member of assignees) if (!takers.includes(member)) takers.push(member);
  return takers.sort();
}

export const isOverruled = ({ label }: Instance, { answer }: Answer) =>
  label !== null && answer !== UNSURE && answer !== label;
