import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, atom, compound, isCallable, getPredicate } from '@/server/logic/term';
import { className, UNSURE } from '@/server/workspace/data/concepts/classes';
import { formatCount } from '@/server/workspace/core/counted';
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

export const quoteCase = (asked: Asked, say: Narrator): string => say.quote(questionText(asked));
