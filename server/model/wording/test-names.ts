/** The words for a condition's test. Pages use them too, so that a picker reads as the rule will. */
import type { Test } from '../conditions/condition';
import type { ColumnType } from '../schema/schema';

type TestWords = Readonly<Record<Test['kind'], string>>;

const USUAL: TestWords = {
  is: 'is',
  'is-not': 'is not',
  'at-least': 'is at least',
  'at-most': 'is at most',
  above: 'is more than',
  below: 'is less than',
  'one-of': 'is one of',
  'none-of': 'is none of',
  between: 'is between',
  'is-a': 'is a kind of',
  'is-not-a': 'is not a kind of',
  includes: 'includes',
  mentions: 'mentions',
  missing: 'is missing',
  present: 'is known',
};

const BY_TYPE: Partial<Record<ColumnType, Partial<TestWords>>> = {
  date: {
    'at-least': 'is on or after',
    'at-most': 'is on or before',
    above: 'is after',
    below: 'is before',
  },
  time: {
    'at-least': 'is at or after',
    'at-most': 'is at or before',
    above: 'is after',
    below: 'is before',
  },
  ordered: { above: 'is above', below: 'is below' },
};

/** The words between a subject of this type and the test's value, as in "is on or before". */
export function nameTest(kind: Test['kind'], type: ColumnType | undefined): string {
  return (type && BY_TYPE[type]?.[kind]) ?? USUAL[kind];
}

/** The words for a value that fails the test. "Is more than" is plainer than "is not at most". */
export function nameFailedTest(kind: Test['kind'], type: ColumnType | undefined): string {
  switch (kind) {
    case 'is-not':
      return nameTest('is', type);
    case 'none-of':
      return nameTest('one-of', type);
    case 'is-not-a':
      return nameTest('is-a', type);
    case 'at-least':
      return nameTest('below', type);
    case 'at-most':
      return nameTest('above', type);
    case 'missing':
      return nameTest('present', type);
    case 'present':
      return nameTest('missing', type);
    case 'includes':
      return 'does not include';
    case 'mentions':
      return 'does not mention';
    default:
      return nameTest(kind, type).replace(/^is/, 'is not');
  }
}
