/** Between values as people type them and the constants in facts. */
import { PrecedentError } from '@/server/errors';
import { parseDate } from '@/server/model/values/dates';
import { toConstant } from '@/server/model/values/read-value';
import { parseNumber } from '@/server/model/values/numbers';
import { answerIn, spellingKey, tidy } from '@/server/model/values/spellings';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, type Term } from '@/server/logic/term';
import type { Slot } from './fields';

export type Scalar = string | number | boolean | null;

export const spellingOf = (term: Term): string =>
  term.kind === 'atom' ? term.name : writeTerm(term, { quoted: false });

const CHOICES_SHOWN = 100;

/** What a form offers for a slot: nothing, where there is too much to choose among. */
export const choicesOf = ({ values }: Slot): string[] =>
  values.length > CHOICES_SHOWN ? [] : values.map(spellingOf).sort();

export const TRUTHS = new Map([
  ...['yes', 'y', 'true', '1', 'x'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', '0'].map((word) => [word, false] as const),
]);

/** A typed value in the spelling that the facts have. `name` says what it is, in a refusal. */
export function constantFor(
  { numeric, values, prefix = '' }: Slot,
  name: string,
  value: NonNullable<Scalar>,
): Term {
  const typed = tidy(String(value));
  const text = typed.toLowerCase().startsWith(prefix.toLowerCase()) ? typed : prefix + typed;
  if (!numeric) {
    const spelled = (key: (text: string) => string) =>
      values.find((known) => key(spellingOf(known)) === key(text));
    const answerOf = (known: Term) => answerIn(spellingOf(known));
    const isYesOrNo = values.every(answerOf);
    const truth = values.find((known) =>
      typeof value === 'boolean'
        ? TRUTHS.get(spellingKey(spellingOf(known))) === value
        : isYesOrNo && answerOf(known) === answerIn(text),
    );
    return spelled((same) => same) ?? spelled(spellingKey) ?? truth ?? atom(text);
  }
  const isIsoDate = /^\d{4}-\d\d-\d\d/.test(text);
  const number =
    typeof value === 'number'
      ? value
      : isIsoDate
        ? parseDate(text, 'day-first')
        : parseNumber(text, '.');
  if (number === null)
    throw new PrecedentError(
      'bad-input',
      `${name} is a number such as 12.5, or a date such as 2024-03-31, not “${text}”.`,
    );
  return toConstant(number);
}
