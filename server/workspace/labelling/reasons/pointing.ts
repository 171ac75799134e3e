/** What a person can point at on a card, and how a reason is put into words. Pages import this file. */
import { LIMITS } from '@/server/limits';
import { tokenise, type WordSpan } from '@/server/logic/words/tokenise';
import type { CaseDescription } from '../labels/cards';
import type { AnswerReason } from '../labels/instance';

export interface CardColumn {
  /** The id by which a reason names the column. */
  readonly column: string;
  readonly header: string;
  /** The cell of a text column of the case's own row. Only there can single words be pointed at. */
  readonly text?: string;
}

export interface WordedReason extends AnswerReason {
  readonly header: string;
  /** The pointed word, as the case spells it. */
  readonly word?: string;
}

/** The columns of the case's own row, and then those of its linked rows, each once. */
export function listCardColumns({ fields, related }: CaseDescription): CardColumn[] {
  const own = fields.map(({ column, name, value, isText }) => ({
    column,
    header: name,
    text: isText && value !== null ? value : undefined,
  }));
  const linked = related.flatMap(({ columnIds, columns }) =>
    columnIds.map((column, at) => ({ column, header: columns[at]! })),
  );
  const distinct = new Map<string, CardColumn>();
  for (const one of [...own, ...linked])
    if (!distinct.has(one.column)) distinct.set(one.column, one);
  return [...distinct.values()];
}

/** Where each word of a text stands. A reason's `wordIndex` is an index into this list. */
export function locateWords(text: string): WordSpan[] {
  const spans: WordSpan[] = [];
  tokenise(text, spans);
  return spans;
}

export const isSameReason = (one: AnswerReason, other: AnswerReason): boolean =>
  one.column === other.column && one.wordIndex === other.wordIndex;

export const dropRepeats = (reasons: readonly AnswerReason[]): AnswerReason[] =>
  reasons.filter((one, at) => reasons.findIndex((other) => isSameReason(one, other)) === at);

/** Adds a reason, or removes it if it is there. Past the limit, the earliest gives way. */
export function toggleReason(reasons: readonly AnswerReason[], reason: AnswerReason) {
  const others = reasons.filter((one) => !isSameReason(one, reason));
  return others.length < reasons.length ? others : [...others, reason].slice(-LIMITS.answerReasons);
}

/** A column that is no longer on the card, as after an erasure, is named by its id and has no words. */
export function wordReasons(
  card: CaseDescription,
  reasons: readonly AnswerReason[],
): WordedReason[] {
  const columns = listCardColumns(card);
  return reasons.map(({ column, wordIndex }) => {
    const { header = column, text = '' } = columns.find((one) => one.column === column) ?? {};
    const span = wordIndex === undefined ? undefined : locateWords(text)[wordIndex];
    return span
      ? { column, header, wordIndex, word: text.slice(span.start, span.end) }
      : { column, header };
  });
}
