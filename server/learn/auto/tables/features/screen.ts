/**
 * There are far more formulas and summaries than a search can scan again and again. The screen
 * tries each once on a sample, and tells how much it reveals about the labels beyond what its parts do.
 */
import type { Meter } from '../../../meter';
import { binMeasure, type BinnedFeature, type Measure } from './feature';

const SCREEN_CUTS = 16;
/**
 * A formula has to tell this many times as much as its best part. Almost any sum of two telling
 * columns tells a little more than either, and would make a rule that nobody can explain.
 */
const LEAD = 1.25;

interface Split {
  /** The information about the labels, in bits. */
  readonly gain: number;
  readonly isLeft: (bin: number) => boolean;
}

/** A table of n × log2(n), which grows as larger counts are asked for. */
const entropyTerms = [0];

function entropyTerm(count: number): number {
  for (let next = entropyTerms.length; next <= count; next++)
    entropyTerms.push(next * Math.log2(next));
  return entropyTerms[count]!;
}

export class Screen {
  /**
   * Positions in the sample: all of it, and the two sides of its best split by a column. A formula
   * may matter only on one side, as a ratio may only for tenants.
   */
  private readonly groups: Int32Array[];
  private readonly gains = new Map<Measure, number[]>();

  /** `labels` has an entry for each case of the sample. */
  constructor(
    readonly sample: Int32Array,
    private readonly labels: Int32Array,
    private readonly classCount: number,
    columns: readonly Measure[],
    private readonly meter: Meter,
    /** The bits that a measure's advantage has to exceed. */
    readonly price: (measure: Measure) => number,
  ) {
    const all = sample.map((_, at) => at);
    const features = columns.map((measure) => binMeasure(measure, sample, SCREEN_CUTS));
    const [best] = features
      .map((feature) => ({ bins: feature.bins, ...this.findSplit(feature, all) }))
      .sort((one, other) => other.gain - one.gain);
    const listSide = (side: boolean) => all.filter((at) => best!.isLeft(best!.bins[at]!) === side);
    this.groups = best ? [all, listSide(true), listSide(false)] : [all];
    for (const feature of features) this.gains.set(feature.measure, this.measureFeature(feature));
  }

  /** The bits that the measure gains over its best part, in the group where it gains the most. */
  measureAdvantage(measure: Measure): number {
    const parts = (measure.parts ?? []).map((part) => this.measureGains(part));
    const advantages = this.measureGains(measure).map(
      (gain, group) => gain - LEAD * Math.max(0, ...parts.map((gains) => gains[group]!)),
    );
    return Math.max(...advantages);
  }

  private measureGains(measure: Measure): number[] {
    if (!this.gains.has(measure))
      this.gains.set(measure, this.measureFeature(binMeasure(measure, this.sample, SCREEN_CUTS)));
    return this.gains.get(measure)!;
  }

  private measureFeature(feature: BinnedFeature): number[] {
    this.meter.spend(4 * this.sample.length);
    return this.groups.map((group) => this.findSplit(feature, group).gain);
  }

  /** The best threshold of an ordered feature, or the best single value of any other. */
  private findSplit({ bins, binCount, measure }: BinnedFeature, group: Int32Array): Split {
    const { classCount, labels } = this;
    const counts = new Int32Array((binCount + 1) * classCount);
    const totals = new Int32Array(classCount);
    const total = group.length;
    for (let next = 0; next < group.length; next++) {
      const at = group[next]!;
      counts[bins[at]! * classCount + labels[at]!]!++;
      totals[labels[at]!]!++;
    }
    const before = totals.reduce((bits, count) => bits - entropyTerm(count), entropyTerm(total));
    const left = new Int32Array(classCount);
    let gain = 0;
    let chosen = 0;
    for (let bin = 0; bin < binCount; bin++) {
      let size = 0;
      let after = 0;
      for (let label = 0; label < classCount; label++) {
        left[label] = (measure.scale ? left[label]! : 0) + counts[bin * classCount + label]!;
        size += left[label]!;
        after -= entropyTerm(left[label]!) + entropyTerm(totals[label]! - left[label]!);
      }
      after += entropyTerm(size) + entropyTerm(total - size);
      if (before - after <= gain) continue;
      gain = before - after;
      chosen = bin;
    }
    return { gain, isLeft: (bin) => (measure.scale ? bin <= chosen : bin === chosen) };
  }
}
