/** Prepares the test of one value, for the evaluator. */
import { PrecedentError } from '@/server/errors';
import type { Constant } from '@/server/logic/term';
import { containsPhrase, getWords, readPhrase } from '@/server/logic/words/phrases';
import type { Comparison } from './condition';
import { COMPARE, type PlainTest, type Span } from './plain-tests';
import type { RowReader, StoredValue } from './row-reader';

export function toValue(constant: Constant): StoredValue {
  if (constant.kind === 'atom') return constant.name;
  return constant.kind === 'string' ? constant.value : Number(constant.value);
}

/** `order` holds the values of an ordered category, lowest first. */
export function prepareComparison(
  kind: Comparison,
  order?: readonly string[],
): (left: StoredValue, right: StoredValue) => boolean {
  if (kind === 'is') return (left, right) => left === right;
  if (kind === 'is-not') return (left, right) => left !== right;
  const compare = COMPARE[kind];
  if (!order)
    return (left, right) =>
      typeof left === 'number' && typeof right === 'number' && compare(left, right);
  const ranks = new Map<StoredValue, number>(order.map((value, rank) => [value, rank]));
  return (left, right) => compare(ranks.get(left) ?? NaN, ranks.get(right) ?? NaN);
}

function prepareSpan(span: Span): (value: StoredValue) => boolean {
  const [least, most] = [Number(toValue(span.least)), Number(toValue(span.most))];
  return (value) => typeof value === 'number' && value >= least && value <= most;
}

/** The test is given a value that is present. What it is compared with must be a constant. */
export function prepareTest(
  test: PlainTest,
  reader: Pick<RowReader<never>, 'kind' | 'words'>,
): (value: StoredValue) => boolean {
  switch (test.kind) {
    case 'missing':
    case 'present':
      return () => test.kind === 'present';
    case 'between':
      return prepareSpan(test);
    case 'spans': {
      const spans = test.spans.map(prepareSpan);
      return (value) => spans.some((holds) => holds(value)) === test.isInside;
    }
    case 'one-of':
    case 'none-of': {
      const listed = new Set(test.values.map(toValue));
      const isWanted = test.kind === 'one-of';
      return (value) => listed.has(value) === isWanted;
    }
    case 'is-a':
    case 'is-not-a': {
      const belongs = reader.kind?.(test.predicate);
      if (belongs) return test.kind === 'is-a' ? belongs : (value) => !belongs(value);
      const message = `Whether a value is ${test.predicate} cannot be tested without the prover.`;
      throw new PrecedentError('bad-input', message);
    }
    case 'mentions': {
      const phrases = test.phrases.map(readPhrase);
      return (value) => {
        const words = (reader.words ?? getWords)(String(value));
        return phrases.some((phrase) => containsPhrase(words, phrase));
      };
    }
    default: {
      const compare = prepareComparison(test.kind === 'includes' ? 'is' : test.kind);
      const other = toValue(test.value as Constant);
      return (value) => compare(value, other);
    }
  }
}
