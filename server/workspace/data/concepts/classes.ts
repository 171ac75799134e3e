import { PrecedentError } from '@/server/errors';
import { isMissing, spellingKey, tidy } from '@/server/model/values/spellings';
import { LIMITS } from '@/server/limits';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { readTerm } from '@/server/logic/syntax/read';

export const YES_OR_NO: readonly string[] = ['yes', 'no'];

/** An answer that takes a place in the overlap but votes for nothing. No class is spelled so. */
export const UNSURE = '?';

/** A class, which is stored as a Prolog constant, as people spell it. */
export function className(constant: string): string {
  if (!constant.startsWith("'")) return constant;
  const term = readTerm(constant);
  return term.kind === 'atom' ? term.name : constant;
}

export const quoteClass = (constant: string): string => `“${className(constant)}”`;

const AND = new Intl.ListFormat('en-GB');

/** As in “Cards”, “Fees” and “Loans”. */
export const listClassNames = (constants: readonly string[]): string =>
  AND.format(constants.map(quoteClass));

/** The class that a person's spelling means, among those that are known. */
export function classSpelled(known: readonly string[], spelling: string): string | undefined {
  const exact = known.find((one) => className(one) === spelling);
  return exact ?? known.find((one) => spellingKey(className(one)) === spellingKey(spelling));
}

/** The constants for those of the spellings that are not classes yet. */
export function newClasses(known: readonly string[], spellings: readonly string[]): string[] {
  const added: string[] = [];
  for (const spelling of spellings.map(tidy)) {
    if (classSpelled([...known, ...added], spelling)) continue;
    if (spelling === '' || spelling === UNSURE || (isMissing(spelling) && spelling !== 'NA')) {
      throw new PrecedentError(
        'bad-input',
        `“${spelling}” means "no value", and cannot be a class.`,
      );
    }
    if (known.length + added.push(writeAtom(spelling)) > LIMITS.conceptClasses) {
      throw new PrecedentError(
        'too-large',
        `A concept has at most ${LIMITS.conceptClasses} classes.`,
      );
    }
  }
  return added;
}

/** In the learners' numbering: no is 0 and yes is 1. */
export const NO_AND_YES: readonly string[] = ['no', 'yes'];
