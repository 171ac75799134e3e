/** Writes the goals that test a value which earlier goals have fetched. */
import { atom, compound, list, type Term } from '@/server/logic/term';
import { conjunction } from '@/server/logic/terms';
import { MENTIONS } from '@/server/logic/words/phrases';
import type { Comparison } from './condition';
import { disjunction, isNumber, negate, writeComparison } from './goals';
import type { PlainTest, Span } from './plain-tests';

/** Equality is that of numbers where the values are numbers, so that 2.0 is 2. */
export function compareTerms(kind: Comparison, left: Term, right: Term, areNumbers: boolean): Term {
  if (areNumbers || (kind !== 'is' && kind !== 'is-not')) return writeComparison(kind, left, right);
  return compound(kind === 'is' ? '=' : '\\=', [left, right]);
}

/** The tests that are left once the clause writer has dealt with comparisons and missing values. */
export function writeTest(test: PlainTest, value: Term, isNumeric: boolean): Term[] {
  const within = ({ least, most }: Span) => [
    writeComparison('at-least', value, least),
    writeComparison('at-most', value, most),
  ];
  switch (test.kind) {
    case 'between':
      return within(test);
    case 'spans': {
      const isInside = disjunction(test.spans.map((span) => conjunction(within(span))));
      if (!test.isInside) return [negate(isInside)];
      return test.spans.length === 1 ? within(test.spans[0]!) : [isInside];
    }
    case 'one-of':
    case 'none-of': {
      // A team may define its own member/2, but it cannot redefine the semicolon.
      const isListed = disjunction(
        test.values.map((listed) =>
          compareTerms('is', value, listed, isNumeric && isNumber(listed)),
        ),
      );
      return [test.kind === 'one-of' ? isListed : negate(isListed)];
    }
    case 'is-a':
      return [compound(test.predicate, [value])];
    case 'is-not-a':
      return [negate(compound(test.predicate, [value]))];
    case 'mentions':
      return [compound(MENTIONS, [value, list(test.phrases.map(atom))])];
    default:
      return [];
  }
}
