import { countTuples, type FoilLiteral, type PartialClause } from './partial-clause';
import { gain, GAIN_TOLERANCE, information, type TupleTotals } from './information';
import { isAllowed } from './restrictions';
import type { FoilSearch } from './search';
import { TupleCounter } from './tuple-counter';

/** One round of the search: finds the addition to a partial clause with the most information gain. */
export class LiteralSelector {
  readonly before: TupleTotals;
  readonly tally: TupleCounter;
  /** The gain of an addition that kept every positive tuple and no negative one. */
  readonly perfectGain: number;
  /** Literals that give each positive tuple one extension, and each negative one at most one. */
  readonly determinate: FoilLiteral[] = [];
  /** Of the other literals with a new variable, the one that keeps the most positive tuples. */
  weak: { readonly condition: FoilLiteral; readonly kept: number } | undefined;
  best: readonly FoilLiteral[] | undefined;
  bestGain = 0;

  constructor(
    readonly search: FoilSearch,
    readonly partial: PartialClause,
    /** Whether a literal that excludes no negative tuple may be added. */
    readonly takesWeak = true,
  ) {
    const { positives, negatives } = (this.before = countTuples(partial.tuples));
    this.tally = new TupleCounter(partial.tuples, search.meter);
    this.perfectGain = positives * information(positives, negatives);
  }

  /** Computes a gain, and adds one to the count of gain computations. */
  gain(kept: number, positives: number, negatives: number): number {
    this.search.gainComputations++;
    return gain(this.before, kept, positives, negatives);
  }

  /** Whether this gain would be the best so far. Of two equal gains, the first one wins. */
  wouldLead(gain: number): boolean {
    return gain > this.bestGain + GAIN_TOLERANCE;
  }

  offer(conditions: readonly FoilLiteral[], gain: number): void {
    if (!this.wouldLead(gain) || !isAllowed(this.search, this.partial, conditions)) return;
    this.best = conditions;
    this.bestGain = gain;
  }
}
