/** The columnar form that the search works on. A case is its position among the task's examples. */
import type { Constant } from '@/server/logic/term';
import type { Subject } from '@/server/model/conditions/condition';
import { listParts } from '@/server/model/conditions/subjects';
import type { ColumnType } from '@/server/model/schema/schema';
import { chooseCuts, isBelowCut, type Cut, type Scale } from './cuts';

/** Something with at most one value for each case: a column, a formula or a summary of linked rows. */
export interface Measure {
  readonly subject: Subject;
  readonly type: ColumnType;
  readonly unit?: string;
  /** Left out where the values have no order. */
  readonly scale?: Scale;
  /** For categories, ordered or not: the values. The measure's numbers are indexes into them. */
  readonly names?: readonly Constant[];
  /** Set where the measure tells whether the subject differs from this one (0) or equals it (1). */
  readonly comparedWith?: Subject;
  /** What it takes to name the measure, beyond what it takes to name a column. */
  readonly extraBits: number;
  /** The measures that it is calculated from. It is only worth having if it tells more than they do. */
  readonly parts?: readonly Measure[];
  /** The value of each of these cases, with NaN for a missing one. */
  compute(cases: Int32Array): Float64Array;
}

/** A measure whose values are sorted into bins once, so that one pass over the cases tries every test. */
export interface BinnedFeature {
  readonly kind: 'binned';
  readonly measure: Measure;
  readonly values: Float64Array;
  /** Each case's bin. The bin after the last holds the missing values. */
  readonly bins: Uint8Array;
  readonly binCount: number;
  /** For an ordered measure, the cut after each bin but the last, and what it takes to name each. */
  readonly cuts: readonly Cut[];
  readonly cutBits: readonly number[];
  readonly hasMissing: boolean;
  /** The width of the range that holds most of the different values. */
  readonly spread: number;
  readonly distinct: number;
}

/** A text or a set. Each case has any number of terms, which are phrases or members. */
export interface TermFeature {
  readonly kind: 'terms';
  readonly subject: Subject;
  readonly isText: boolean;
  readonly terms: readonly string[];
  readonly termBits: Float64Array;
  /** What people's reasons add to the price of naming the column. */
  readonly extraBits?: number;
  readonly termsByCase: readonly Int32Array[];
  readonly casesByTerm: readonly Int32Array[];
}

export type Feature = BinnedFeature | TermFeature;

/** The predicates of the columns that a feature reads, without the links that lead to them. */
export function listFeatureColumns(feature: Feature): string[] {
  return listReadColumns(feature.kind === 'terms' ? feature : feature.measure);
}

export function listReadColumns({
  subject,
  comparedWith,
}: Pick<Measure, 'subject' | 'comparedWith'>) {
  const parts = listParts(comparedWith ? [subject, comparedWith] : [subject]);
  const columns = parts.flatMap((part) =>
    part.kind === 'column' || part.kind === 'summary' ? (part.column ?? []) : [],
  );
  return [...new Set(columns)];
}

const MOST_CUTS = 48;
/** A category's values are numbered from the commonest. The rarer ones share one bin, which no test names. */
export const MOST_NAMED_VALUES = 250;
/** The cuts are placed by a sample, since `sharpen` later moves a cut to its exact place. */
const CASES_SORTED = { fine: 3000, coarse: 128 };

export function binMeasure(
  measure: Measure,
  cases: Int32Array,
  mostCuts = MOST_CUTS,
): BinnedFeature {
  const values = measure.compute(cases);
  const sorted = measure.scale
    ? sortSample(values, mostCuts < MOST_CUTS ? CASES_SORTED.coarse : CASES_SORTED.fine)
    : new Float64Array();
  const cuts = measure.scale ? chooseCuts(sorted, mostCuts, measure.scale) : [];
  const binCount = measure.scale
    ? cuts.length + 1
    : Math.min(measure.names!.length, MOST_NAMED_VALUES + 1);
  const bins = new Uint8Array(values.length);
  let hasMissing = false;
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    if (Number.isNaN(value)) {
      bins[at] = binCount;
      hasMissing = true;
    } else bins[at] = measure.scale ? findBin(value, cuts) : Math.min(value, MOST_NAMED_VALUES);
  }
  let distinct = 0;
  for (let at = 0; at < sorted.length; at++) if (sorted[at] !== sorted[at + 1]) distinct++;
  const margin = cuts.length >> 3;
  const spread = cuts.length > 1 ? cuts.at(-1 - margin)!.value - cuts[margin]!.value : 0;
  const cutBits = cuts.map((cut) => priceCut(cut, { spread, distinct }));
  return {
    kind: 'binned',
    measure,
    values,
    bins,
    binCount,
    cuts,
    cutBits,
    hasMissing,
    spread,
    distinct,
  };
}

/** A round threshold is one of few, so it takes fewer bits to name than an exact one. */
export function priceCut(
  { step }: Cut,
  { spread, distinct }: Pick<BinnedFeature, 'spread' | 'distinct'>,
): number {
  const choices = Math.max(1, distinct - 1);
  return Math.log2(Math.min(choices, 4 + (2 * spread) / step));
}

function sortSample(values: Float64Array, most: number): Float64Array {
  const stride = Math.max(1, values.length / most);
  const sample = new Float64Array(Math.ceil(values.length / stride) + 1);
  let size = 0;
  for (let at = 0; at < values.length; at += stride) {
    const value = values[Math.floor(at)]!;
    if (!Number.isNaN(value)) sample[size++] = value;
  }
  return sample.subarray(0, size).sort();
}

export function findBin(value: number, cuts: readonly Cut[]): number {
  let low = 0;
  for (let high = cuts.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isBelowCut(value, cuts[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The values at these positions. */
export function pickValues(values: Float64Array, positions: Int32Array): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at++) picked[at] = values[positions[at]!]!;
  return picked;
}

export function listPositions(count: number): Int32Array {
  const positions = new Int32Array(count);
  for (let at = 0; at < count; at++) positions[at] = at;
  return positions;
}
