/** Thresholds on a numeric variable. */
import { float, integer } from '@/server/logic/term';
import { BitSet } from '../../coverage/bit-set';
import { constantArgument } from '../../coverage/literal';
import type { ValueCodec } from '../../coverage/value-codec';
import type { TupleFrame, RankedColumn, RowTest } from './frame';
import type { ThresholdComparison } from './vocabulary';

/** A threshold somewhere between two ranks, of which `inside` is the last that passes. */
interface Split {
  readonly inside: number;
  readonly outside: number;
  readonly positives: number;
  readonly negatives: number;
}

interface LabelledRows {
  readonly positive: Int32Array;
  readonly negative: Int32Array;
}

/** Whole numbers from here on may be codes or undeclared dates, between which there is nothing to round to. */
const SMALLEST_CODE = 10_000_000;

/** Counts, by rank, the examples whose most extreme value has that rank. It reuses its memory. */
export class SplitFinder {
  private counts = new Int32Array(0);
  private touched = new Int32Array(0);

  /** Finds the best split of a ranked column by each of the scores. */
  best(
    frame: TupleFrame,
    scale: RankedColumn,
    sides: LabelledRows,
    { keeps }: ThresholdComparison,
    scores: readonly ((positives: number, negatives: number) => number)[],
  ): Split[] {
    const ranks = this.fill(frame, scale, sides, keeps === 'above' ? 1 : -1);
    if (keeps === 'above') ranks.reverse();
    const { counts } = this;
    const best: (Split | undefined)[] = scores.map(() => undefined);
    const highest = scores.map(() => -Infinity);
    let [positives, negatives, judged] = [0, 0, 0];
    for (let at = 0; at < ranks.length; at++) {
      const inside = ranks[at]!;
      const outside = at + 1 < ranks.length ? ranks[at + 1]! : -1;
      positives += counts[2 * inside]!;
      negatives += counts[2 * inside + 1]!;
      counts[2 * inside] = counts[2 * inside + 1] = 0;
      // The best cut lies after a positive and before a negative (Fayyad and Irani 1992).
      if (outside < 0 || positives === judged || counts[2 * outside + 1] === 0) continue;
      judged = positives;
      for (let which = 0; which < scores.length; which++) {
        const score = scores[which]!(positives, negatives);
        if (score <= highest[which]!) continue;
        highest[which] = score;
        best[which] = { inside, outside, positives, negatives };
      }
    }
    return best.filter(
      (cut, at): cut is Split =>
        cut !== undefined && best.findIndex((other) => other?.inside === cut.inside) === at,
    );
  }

  /** Counts the examples at each rank, and returns the ranks that have any, in ascending order. */
  private fill(
    { example }: TupleFrame,
    { ranks, numbers }: RankedColumn,
    sides: LabelledRows,
    sign: 1 | -1,
  ): Int32Array {
    if (this.touched.length < numbers.length) {
      this.counts = new Int32Array(2 * numbers.length);
      this.touched = new Int32Array(numbers.length);
    }
    const { counts, touched } = this;
    let length = 0;
    for (let side = 0; side < 2; side++) {
      const rows = side === 0 ? sides.positive : sides.negative;
      let extreme = -1;
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at]!;
        const rank = ranks[row]!;
        if (rank >= 0 && (extreme < 0 || (rank - extreme) * sign > 0)) extreme = rank;
        if (extreme < 0 || (at + 1 < rows.length && example[rows[at + 1]!] === example[row]))
          continue;
        if (counts[2 * extreme] === 0 && counts[2 * extreme + 1] === 0) touched[length++] = extreme;
        counts[2 * extreme + side]!++;
        extreme = -1;
      }
    }
    if (length * 16 < numbers.length) return touched.subarray(0, length).sort();
    for (let rank = 0, at = 0; at < length; rank++) {
      if (counts[2 * rank] !== 0 || counts[2 * rank + 1] !== 0) touched[at++] = rank;
    }
    return touched.subarray(0, length);
  }
}

/** The number with the fewest digits in the middle half of a gap. */
function roundBetween(low: number, high: number): number {
  const [middle, quarter] = [low / 2 + high / 2, (high - low) / 4];
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(middle.toPrecision(digits));
    if (Math.abs(rounded - middle) <= quarter) return rounded;
  }
  return middle;
}

/** A value near the middle of the gap, so that the threshold favours neither side. */
function thresholdOf(
  { numbers, ids }: RankedColumn,
  { inside, outside }: Split,
  bound: ThresholdComparison,
  values: ValueCodec,
): number {
  const [near, far] = bound.strict ? [outside, inside] : [inside, outside];
  const [from, to] = [numbers[near]!, numbers[far]!];
  if (bound.observedOnly || Math.abs(from) >= SMALLEST_CODE)
    return ids[near + Math.trunc((far - near) / 2)]!;
  const rounded = roundBetween(Math.min(from, to), Math.max(from, to));
  const areWhole =
    Number.isInteger(from) && Number.isInteger(to) && numbers.every(Number.isInteger);
  const threshold = areWhole ? from + Math.trunc(rounded - from) : rounded;
  if (threshold === to) return ids[near]!;
  return values.id(Number.isSafeInteger(threshold) ? integer(threshold) : float(threshold));
}

export function testOfCut(
  frame: TupleFrame,
  scale: RankedColumn,
  cut: Split,
  bound: ThresholdComparison,
  values: ValueCodec,
  known: Pick<RowTest, 'id' | 'bits'>,
): RowTest {
  const { variable, ranks } = scale;
  const rows = new BitSet(frame.size);
  const [lowest, highest] =
    bound.keeps === 'above' ? [cut.inside, ranks.length + scale.numbers.length] : [0, cut.inside];
  for (let row = 0; row < ranks.length; row++)
    if (ranks[row]! >= lowest && ranks[row]! <= highest) rows.add(row);
  const args = [variable, constantArgument(thresholdOf(scale, cut, bound, values))];
  const condition = { relation: bound.relation, args, negated: false, bits: known.bits };
  return {
    ...known,
    conditions: [condition],
    needs: frame.variables[variable]!.needs,
    length: 1,
    rows,
  };
}
