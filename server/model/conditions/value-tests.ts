/** Tests of a variable that plain Prolog has already given a value, where no column is involved. */
import type { Term, Variable } from '@/server/logic/term';
import { isQuantity } from '../schema/schema';
import type { ValueFormat } from '../values/quantities';
import type { Test } from './condition';
import { isNumber, readComparison } from './goals';
import { findDays, spellOutDays } from './plain-tests';
import { isSubject } from './subjects';
import { compareTerms, writeTest } from './write-tests';

/** The goals that test the value against constants. A date without a time means that whole day. */
export function writeValueTest(value: Term, given: Test, { type }: ValueFormat): Term[] {
  const test = type === 'date' ? spellOutDays(given) : given;
  if (!('value' in test) || isSubject(test.value)) return writeTest(test, value, isQuantity(type));
  const comparison = test.kind === 'includes' ? 'is' : test.kind;
  return [compareTerms(comparison, value, test.value, isQuantity(type))];
}

/** Reads a goal such as `Age >= 18`. The variable counts as a number unless its format is known. */
export function readValueTest(
  goal: Term,
  findFormat: (value: Variable) => ValueFormat | undefined,
): { value: Variable; test: Test; format: ValueFormat } | undefined {
  const read = readComparison(goal);
  if (!read?.isArithmetic || read.left.kind !== 'variable' || !isNumber(read.right))
    return undefined;
  const format = findFormat(read.left) ?? { type: 'number' };
  const test = { kind: read.comparison, value: read.right };
  return { value: read.left, test: format.type === 'date' ? findDays(test) : test, format };
}
