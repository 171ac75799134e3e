/** Moves a threshold from the edge of a bin to the place, and the roundness, that the cases pay for. */
import type { BitSet } from '../../../coverage/bit-set';
import { findRoundestCut } from '../features/cuts';
import { findBin, priceCut } from '../features/feature';
import { createLiteral, type Literal } from '../literal';
import { TINY, type Stakes } from './stakes';

/** A threshold is looked for this many bins to either side. */
const REACH = 1;
/** People want round numbers more than their bits alone would say, so one stray case does not buy a digit. */
export const ROUNDNESS_WEIGHT = 1.5;

/** `cases` are those that have something at stake and pass the rule's other literals. */
export function sharpen(literal: Literal, cases: BitSet, { amounts, rate }: Stakes): Literal {
  const { feature, test } = literal;
  if (feature.kind !== 'binned' || test.kind !== 'below') return literal;
  const { values, bins, binCount, cuts, measure } = feature;
  const middle = findBin(test.cut.value, cuts);
  const near = new Map<number, number>();
  let [before, after] = [-Infinity, Infinity];
  const members = cases.members();
  for (let next = 0; next < members.length; next++) {
    const at = members[next]!;
    const value = values[at]!;
    if (bins[at] === binCount) continue;
    if (bins[at]! < middle - REACH) before = Math.max(before, value);
    else if (bins[at]! > middle + REACH + 1) after = Math.min(after, value);
    else near.set(value, (near.get(value) ?? 0) + amounts[at]!);
  }
  const sorted = Float64Array.from([before, ...near.keys(), after].filter(Number.isFinite)).sort();
  const otherBits = literal.bits - priceCut(test.cut, feature);
  let [best, bestScore, below] = [literal, -Infinity, 0];
  for (let at = 0; at + 1 < sorted.length; at++) {
    below += near.get(sorted[at]!) ?? 0;
    const worth = rate * (test.isNegated ? -below : below);
    if (worth <= bestScore) continue;
    const cut = findRoundestCut(sorted[at]!, sorted[at + 1]!, measure.scale!);
    const bits = priceCut(cut, feature);
    // Of two thresholds with the same price, the rounder wins.
    const score = worth - ROUNDNESS_WEIGHT * bits - TINY * (1 + 1 / (1 + cut.step));
    if (score <= bestScore) continue;
    [best, bestScore] = [createLiteral(feature, { ...test, cut }, otherBits + bits), score];
  }
  return best;
}
