import type { Place, Problem } from '@/server/errors';
import { writePredicate } from '../syntax/write';
import { isFactBlock, placeOfRow, type Source } from './source';

/**
 * The built-ins whose meaning the compiler, generalisation and conditions rely on. A program may
 * define any other for itself, since `length/2` or `number/1` may well be what its facts are about.
 * Those that conditions use start with `precedent_`, so that no column or source has their names.
 */
const RESERVED = new Set(
  (
    ',/2 ;/2 |/2 ->/2 *->/2 !/0 \\+/1 not/1 true/0 fail/0 false/0 once/1 findall/3 forall/2 ' +
    'catch/3 call/1 =/2 \\=/2 ==/2 \\==/2 is/2 </2 >/2 =</2 >=/2 =:=/2 =\\=/2 ' +
    'precedent_summary/3 precedent_days_between/3 precedent_date_part/3 precedent_text_length/2 precedent_rank/3 precedent_mentions_v1/2'
  ).split(' '),
);

export function isReserved(predicate: string): boolean {
  return RESERVED.has(predicate);
}

export function reservedProblem(predicate: string, place: Place | undefined): Problem {
  const message = `${writePredicate(predicate)} is built in and cannot be given facts or rules. Choose another name.`;
  return { severity: 'error', message, place };
}

export function reservedProblems(source: Source): Problem[] {
  return [...source.parts].flatMap(([predicate, [first]]) =>
    first && isReserved(predicate)
      ? [reservedProblem(predicate, isFactBlock(first) ? placeOfRow(first, 0) : first.place)]
      : [],
  );
}
