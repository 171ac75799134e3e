import { readClause, readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, atom, compound, isCallable, getPredicate } from '@/server/logic/term';
import { className, UNSURE } from '@/server/workspace/data/concepts/classes';
import { formatCount } from '@/server/counts';
import type { Narrator } from '@/server/workspace/core/event';

export const cases = (count: number): string => formatCount(count, 'case');

export const answerInWords = (answer: string): string =>
  answer === UNSURE ? 'unsure' : className(answer);

interface Asked {
  readonly concept: string;
  readonly inquiry: number | null;
  readonly text: string;
}

/**
 * Returns the text of a question. For a concept with classes, it marks the place of the missing
 * class argument.
 */
export function questionText({ concept, inquiry, text }: Asked): string {
  if (inquiry !== null) return text;
  const goal = readGoal(text);
  if (!isCallable(goal) || getPredicate(goal) === concept) return text;
  return writeTerm(compound(goal.name, [...getArguments(goal), atom('…')]));
}

/** The thing that a case is about, as its table spells it. */
export function readCaseId(text: string): string {
  const [only, ...others] = getArguments(readClause(text).head);
  return only && others.length === 0 ? writeTerm(only, { quoted: false }) : text;
}

export const quoteCase = (asked: Asked, say: Narrator): string => say.quote(questionText(asked));
