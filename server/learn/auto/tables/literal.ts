/** One test of one feature, and a rule made of such tests. */
import { BitSet } from '../../coverage/bit-set';
import type { Cut } from './features/cuts';
import type { BinnedFeature, Feature } from './features/feature';

/**
 * A missing value passes only `missing`, whether or not the test is negated. The one exception is
 * a negated list of terms: a missing text mentions nothing.
 */
export type FeatureTest = { readonly isNegated?: boolean } & (
  | { readonly kind: 'below'; readonly cut: Cut }
  /** Any of these values of a category, or any of these terms. */
  | { readonly kind: 'list'; readonly listed: readonly number[] }
  | { readonly kind: 'missing' }
);

export interface Literal {
  readonly feature: Feature;
  readonly test: FeatureTest;
  /** What it takes to write the literal down. */
  readonly bits: number;
}

export interface TableRule {
  readonly literals: readonly Literal[];
  /** A label, or the objective's `referral`. */
  readonly outcome: number;
  /** The cases that pass all the literals, whether or not they are being learned from. */
  readonly cover: BitSet;
}

export const createLiteral = (feature: Feature, test: FeatureTest, bits: number): Literal => ({
  feature,
  test,
  bits,
});

export const sumBits = (literals: readonly Literal[]): number =>
  literals.reduce((sum, { bits }) => sum + bits, 0);

/** A feature forgets its bit sets when it has this many, which bounds the memory of a long search. */
const MOST_REMEMBERED = 400;
const remembered = new WeakMap<Feature, Map<string, BitSet>>();

export function findPassingCases({ feature, test }: Literal): BitSet {
  let known = remembered.get(feature);
  if (!known || known.size > MOST_REMEMBERED)
    remembered.set(feature, (known = new Map<string, BitSet>()));
  const detail =
    test.kind === 'below'
      ? `${test.cut.isInLower ? '=' : '<'}${test.cut.value}`
      : test.kind === 'list'
        ? test.listed.join()
        : '?';
  const key = test.isNegated ? `!${detail}` : detail;
  let cases = known.get(key);
  if (!cases) known.set(key, (cases = applyTest(feature, test)));
  return cases;
}

function applyTest(feature: Feature, test: FeatureTest): BitSet {
  if (feature.kind === 'binned') return applyToValues(feature, test);
  const cases = new BitSet(feature.termsByCase.length);
  for (const term of test.kind === 'list' ? test.listed : [])
    for (const at of feature.casesByTerm[term]!) cases.add(at);
  return test.isNegated ? cases.complement() : cases;
}

function applyToValues({ values, bins, binCount }: BinnedFeature, test: FeatureTest): BitSet {
  const cases = new BitSet(values.length);
  const { words } = cases;
  const isNegated = test.isNegated ?? false;
  if (test.kind === 'below') {
    markSide(words, values, isNegated ? -1 : 1, test.cut.value, test.cut.isInLower !== isNegated);
    return cases;
  }
  const passes = new Uint8Array(binCount + 1);
  passes.fill(Number(isNegated), 0, binCount);
  for (const bin of test.kind === 'list' ? test.listed : [binCount])
    passes[bin] = Number(!isNegated);
  for (let at = 0; at < bins.length; at++) words[at >>> 5]! |= passes[bins[at]!]! << at;
  return cases;
}

/** Marks the values below the limit, or above it if `sign` is -1. NaN is on neither side. */
function markSide(
  words: Int32Array,
  values: Float64Array,
  sign: number,
  limit: number,
  includesLimit: boolean,
): void {
  const equal = includesLimit ? 1 : 0;
  for (let at = 0; at < values.length; at++) {
    const excess = sign * (values[at]! - limit);
    words[at >>> 5]! |= (+(excess < 0) | (+(excess === 0) & equal)) << at;
  }
}

/** Those of the cases that pass all the literals. */
export const narrowCases = (cases: BitSet, literals: readonly Literal[]): BitSet =>
  literals.reduce((passing, literal) => passing.and(findPassingCases(literal)), cases);
