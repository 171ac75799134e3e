/**
 * Credits a rule for explaining the reasons of the cases that it takes. If a rule is the one that
 * people go by, they point at its columns. Their reasons then take fewer bits to write down than they
 * do by the columns' popularity alone, and the rule is that much cheaper.
 */
import type { BitSet } from '../../../coverage/bit-set';
import { type Feature, listFeatureColumns } from '../features/feature';
import type { Literal } from '../literal';
import type { Pointers } from './pointers';
import { hedge } from './trust';

/** The share of reasons that are expected to name a column of the rule, if it is complete or is not. */
const ON_TARGET = { complete: 0.8, partial: 0.4 };

export class ReasonCredit {
  /** The most that one case can earn a rule. */
  readonly mostPerCase: number;
  private readonly columnsByFeature = new Map<Feature, number[]>();

  constructor(
    private readonly pointers: Pointers,
    /** For each column, the chance that a reason points at it, whatever the rule. */
    private readonly shares: readonly number[],
  ) {
    this.mostPerCase = Math.log2(pointers.columns.length);
  }

  /**
   * The bits that the rule saves on the reasons of these cases. It loses at most one bit, since it may
   * be right without being what people go by. `isComplete` is false for a rule that will get more tests.
   */
  measure(literals: readonly Literal[], cases: BitSet, isComplete = true): number {
    const tested = new Set(literals.flatMap(({ feature }) => this.listTested(feature)));
    if (tested.size === 0) return 0;
    let chance = 0;
    for (const column of tested) chance += this.shares[column]!;
    const onTarget = isComplete ? ON_TARGET.complete : ON_TARGET.partial;
    let bits = 0;
    for (const at of cases.members()) {
      const pointed = this.pointers.byCase[at]!;
      if (pointed.length === 0) continue;
      let hits = 0;
      for (const column of pointed) if (tested.has(column)) hits++;
      bits += Math.log2(1 - onTarget + (onTarget * hits) / pointed.length / chance);
    }
    return hedge(bits, 1 / 2);
  }

  private listTested(feature: Feature): number[] {
    let tested = this.columnsByFeature.get(feature);
    if (!tested) {
      const indexes = listFeatureColumns(feature).map((one) => this.pointers.columns.indexOf(one));
      this.columnsByFeature.set(feature, (tested = indexes.filter((index) => index >= 0)));
    }
    return tested;
  }
}
