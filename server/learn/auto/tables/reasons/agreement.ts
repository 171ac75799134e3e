/**
 * What reasons say about a column's values. Someone who points at Amount for a "yes" means that this
 * amount passes the rule's test, and for any other answer that it fails. So the cases that point at a
 * column tell where its threshold lies, or which of its values count, whatever their other columns hold.
 */
import { BitSet } from '../../../coverage/bit-set';
import { type BinnedFeature, listFeatureColumns } from '../features/feature';
import { findPassingCases, type Literal } from '../literal';
import type { Pointers } from './pointers';
import { EVIDENCE_WEIGHT, hedge } from './trust';

/** The share of reasons that are expected to agree with the right test of their column. */
const AGREEING = 0.8;
/** The chance that one test is what people mean by a column. Several rules may test it differently. */
const ONE_TEST = 0.75;
/** The most evidence that counts against a test, so that labels can always overrule reasons. */
const MOST_BITS_AGAINST = 4;
/** A side, and about eight places that a few cases can tell apart. */
const THRESHOLD_BITS = 4;

/** Four counts of cases: with the rule's label or another, and of each those that point at the feature. */
type Counts = readonly [own: number, other: number, ownPointing: number, otherPointing: number];

const toCounts = (counts: readonly number[]) => counts as unknown as Counts;

/** How one feature's tests agree with the reasons, for rules that give one label. */
export class FeatureAgreement {
  /** By bin, how many cases point at the feature: those with the label, and those with another. */
  readonly pointingByBin: readonly [own: Float64Array, other: Float64Array];
  /** The bits that the feature's best test saves on the reasons, less those that name that test. */
  readonly evidence: number;
  private readonly groups: readonly BitSet[];
  private readonly totals: Counts;
  private readonly discounts = new WeakMap<BitSet, number>();

  constructor(feature: BinnedFeature, own: BitSet, other: BitSet, pointing: BitSet) {
    this.groups = [own, other, own.and(pointing), other.and(pointing)];
    const histograms = this.groups.map((group) => {
      const counts = new Float64Array(feature.binCount + 1);
      for (const at of group.members()) counts[feature.bins[at]!]!++;
      return counts;
    });
    this.pointingByBin = [histograms[2]!, histograms[3]!];
    this.totals = toCounts(this.groups.map((group) => group.count()));
    this.evidence = hedge(this.findBest(feature, histograms), ONE_TEST);
  }

  /** The bits by which the reasons make a test of the feature cheaper, or if negative dearer. */
  findDiscount(literal: Literal): number {
    const passing = findPassingCases(literal);
    let discount = this.discounts.get(passing);
    if (discount === undefined) {
      const counts = toCounts(this.groups.map((group) => group.countShared(passing)));
      discount = Math.max(
        -MOST_BITS_AGAINST,
        hedge(this.measure(counts), ONE_TEST) - this.evidence,
      );
      this.discounts.set(passing, discount);
    }
    return Math.min(EVIDENCE_WEIGHT * discount, Math.max(0, literal.bits - 1));
  }

  /** The log of the likelihood ratio, against reasons that have nothing to do with the values. */
  private measure([own, other, ownPointing, otherPointing]: Counts): number {
    const [allOwn, allOther, allOwnPointing, allOtherPointing] = this.totals;
    const weigh = (agreeing: number, pointing: number, chance: number) =>
      (agreeing > 0 ? agreeing * Math.log2(1 - AGREEING + AGREEING / chance) : 0) +
      (pointing - agreeing) * Math.log2(1 - AGREEING);
    return (
      weigh(ownPointing, allOwnPointing, own / allOwn) +
      weigh(allOtherPointing - otherPointing, allOtherPointing, 1 - other / allOther)
    );
  }

  /** Tries each threshold, or each list of the values that most often decided for the label. */
  private findBest(
    { measure, binCount }: BinnedFeature,
    histograms: readonly Float64Array[],
  ): number {
    const bins = Array.from({ length: binCount }, (_, bin) => bin);
    const [own, other] = this.pointingByBin;
    const lean = (bin: number) => (own[bin]! + 0.5) / (own[bin]! + other[bin]! + 1);
    const orders = measure.scale
      ? [bins, bins.toReversed()]
      : [bins.sort((a, b) => lean(b) - lean(a))];
    let best = -Infinity;
    for (const order of orders) {
      const counts = [0, 0, 0, 0];
      order.slice(0, -1).forEach((bin, at) => {
        histograms.forEach((histogram, group) => (counts[group]! += histogram[bin]!));
        const bits = measure.scale
          ? THRESHOLD_BITS
          : Math.min(binCount, (at + 1) * Math.log2(binCount));
        best = Math.max(best, this.measure(toCounts(counts)) - bits);
      });
    }
    return best;
  }
}

/** Works out each feature's agreement once, when a search first asks for it. */
export class Agreements {
  private readonly known = new Map<BinnedFeature, Map<number, FeatureAgreement | undefined>>();
  private readonly pointingByColumn = new Map<string, BitSet>();

  constructor(
    { columns, byCase }: Pointers,
    private readonly cases: BitSet,
    /** By label, the cases that are learned from. */
    private readonly members: readonly BitSet[],
  ) {
    for (const at of cases.members()) {
      for (const column of byCase[at]!.map((index) => columns[index]!)) {
        if (!this.pointingByColumn.has(column))
          this.pointingByColumn.set(column, new BitSet(cases.size));
        this.pointingByColumn.get(column)!.add(at);
      }
    }
  }

  /** Undefined if nobody has pointed at the feature's columns. */
  find(feature: BinnedFeature, label: number): FeatureAgreement | undefined {
    if (!this.known.has(feature)) this.known.set(feature, new Map());
    const byLabel = this.known.get(feature)!;
    if (!byLabel.has(label)) {
      const own = this.members[label];
      const pointing = listFeatureColumns(feature).flatMap(
        (one) => this.pointingByColumn.get(one) ?? [],
      );
      byLabel.set(
        label,
        own && pointing.length > 0
          ? new FeatureAgreement(
              feature,
              own,
              this.cases.without(own),
              pointing.reduce((all, one) => all.or(one)),
            )
          : undefined,
      );
    }
    return byLabel.get(label);
  }

  sumDiscounts(literals: readonly Literal[], label: number): number {
    let bits = 0;
    for (const literal of literals)
      if (literal.feature.kind === 'binned')
        bits += this.find(literal.feature, label)?.findDiscount(literal) ?? 0;
    return bits;
  }
}
