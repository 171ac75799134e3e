/** Which key points at which column or word of a card. */
import type { CaseDescription } from '@/server/workspace/labelling/labels/cards';
import type { AnswerReason } from '@/server/workspace/labelling/labels/instance';
import { listCardColumns, locateWords } from '@/server/workspace/labelling/reasons/pointing';

/** Why and undo keep their keys. Y and N point at nothing, since a hand may press them from habit. */
const KEYS = '1234567890abcdefghijklmopqrstuvx';

export interface KeyedReason {
  readonly key: string;
  readonly reason: AnswerReason;
}

/**
 * Columns come first, and then each different word, in the order of reading. Where the keys run out,
 * the shortest words go without, since they seldom decide anything.
 */
export function assignReasonKeys(card: CaseDescription): KeyedReason[] {
  const columns = listCardColumns(card);
  const words = columns.flatMap(({ column, text = '' }) => {
    const firsts = new Map<string, { reason: AnswerReason; length: number }>();
    locateWords(text).forEach(({ start, end }, wordIndex) => {
      const word = text.slice(start, end).toLowerCase();
      if (!firsts.has(word))
        firsts.set(word, { reason: { column, wordIndex }, length: word.length });
    });
    return [...firsts.values()];
  });
  const room = Math.max(0, KEYS.length - columns.length);
  const longest = new Set(words.toSorted((a, b) => b.length - a.length).slice(0, room));
  return [
    ...columns.map(({ column }) => ({ column })),
    ...words.filter((word) => longest.has(word)).map(({ reason }) => reason),
  ]
    .slice(0, KEYS.length)
    .map((reason, at) => ({ key: KEYS[at]!, reason }));
}
