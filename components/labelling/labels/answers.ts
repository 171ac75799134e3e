import type { Outputs } from '@/server/api/root';

export type Concept = Outputs['concepts']['get'];

export interface Choice {
  readonly value: string;
  readonly name: string;
  readonly key?: string;
  readonly tone: 'good' | 'bad' | 'plain';
}

export const UNSURE = '?';

/** All but the keys of unsure, skip, note and undo. */
const CLASS_KEYS = '1234567890abcdefghijklnopqrtvwxy';

const YES_OR_NO: readonly Choice[] = [
  { value: 'yes', name: 'Yes', key: 'y', tone: 'good' },
  { value: 'no', name: 'No', key: 'n', tone: 'bad' },
];

/** An inquiry's questions are always answered by yes or no. */
export function choicesOf(concept: Concept, inquiry: number | null): readonly Choice[] {
  if (inquiry !== null || !concept.hasClasses) return YES_OR_NO;
  return concept.answers.map((answer, at) => ({ ...answer, key: CLASS_KEYS[at], tone: 'plain' }));
}

export function answerName(choices: readonly Choice[], answer: string): string {
  return answer === UNSURE
    ? 'Unsure'
    : (choices.find(({ value }) => value === answer)?.name ?? answer);
}
