/** A date is the number YYYYMMDD.hhmmss in an argument whose name, in its template, ends in `Date`. */
import { predicateOf, type Term } from '@/server/logic/term';
import type { SentencePart } from './sentence';
import type { Template } from '@/server/logic/syntax/template';

export const DATE_COMPARISONS: ReadonlyMap<string, string> = new Map([
  ['</2', ' is before '],
  ['>/2', ' is after '],
  ['=</2', ' is on or before '],
  ['>=/2', ' is on or after '],
  ['=:=/2', ' is '],
  ['=\\=/2', ' is other than '],
  ['=/2', ' is '],
]);

/** Spells a date value as ISO 8601 does. */
export function formatDate(value: number): string {
  const digits = value.toFixed(6).padStart(15, '0');
  const iso = digits.replace(/^(\d+)(\d\d)(\d\d)\.(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6');
  return iso.replace(' 00:00:00', '');
}

export const namesDate = (name: string | undefined): boolean => name?.endsWith('Date') ?? false;

/** Undefined for a term that no calendar has. */
export function dateInWords(term: Term): SentencePart[] | undefined {
  const isNumber = term.kind === 'integer' || term.kind === 'float';
  const text = isNumber ? formatDate(Number(term.value)) : '';
  return /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])/.test(text)
    ? [{ kind: 'constant', text }]
    : undefined;
}

/** A variable's name or a number's value. */
export function identityOf(term: Term): unknown {
  return term.kind === 'variable' ? term.name : 'value' in term ? term.value : term;
}

/** The identities of whatever fills a date's argument in the goals. */
export function datesIn(
  goals: readonly Term[],
  templates: ReadonlyMap<string, Template>,
): Set<unknown> {
  const dates = new Set<unknown>();
  for (const term of goals) {
    if (term.kind !== 'compound') continue;
    for (const [index, name] of templates.get(predicateOf(term))?.variables.entries() ?? []) {
      if (namesDate(name)) dates.add(identityOf(term.args[index]!));
    }
  }
  return dates;
}
