import { outcomeName } from '@/components/review/releases/outcome';
import type { Outputs } from '@/server/api/root';
import { assignClassKeys, sortNumericClasses } from './answer-keys';

export type ShownConcept = Outputs['concepts']['get'];

export interface AnswerChoice {
  readonly value: string;
  readonly name: string;
  readonly key?: string;
  readonly tone: 'good' | 'bad' | 'plain';
}

export const UNSURE = '?';

const YES_OR_NO: readonly AnswerChoice[] = [
  { value: 'yes', name: 'Yes', key: 'y', tone: 'good' },
  { value: 'no', name: 'No', key: 'n', tone: 'bad' },
];

/** An inquiry's questions are always answered by yes or no. */
export function listAnswerChoices(
  concept: ShownConcept,
  inquiry: number | null,
): readonly AnswerChoice[] {
  if (inquiry !== null || !concept.hasClasses) return YES_OR_NO;
  const classes = sortNumericClasses(concept.answers);
  const keys = assignClassKeys(classes);
  return classes.map((answer, at) => ({ ...answer, key: keys[at], tone: 'plain' }));
}

/** An answer may name a class that is retired, and so is no choice any more. */
export function answerName(choices: readonly AnswerChoice[], answer: string): string {
  return answer === UNSURE
    ? 'Unsure'
    : (choices.find(({ value }) => value === answer)?.name ?? outcomeName(answer));
}
