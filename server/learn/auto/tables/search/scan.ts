/** Finds the best next test for a rule, by one pass over its cases for each feature. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import { MOST_NAMED_VALUES, type BinnedFeature, type Feature } from '../features/feature';
import { createLiteral, type FeatureTest, type Literal } from '../literal';
import { T } from '../tuning';
import { scanTerms } from './scan-terms';
import { Tally, type Stakes } from './stakes';

export interface Proposal {
  readonly literal: Literal;
  /** What the cases that pass stand to gain and to lose. They are estimates if the cases were sampled. */
  readonly gain: number;
  readonly loss: number;
}

export interface Scan {
  /** For each feature, the test that best separates gains from losses. It may need more tests after it. */
  readonly steps: Proposal[];
  /** For each feature, the test that is worth the most if the rule ends with it. */
  readonly endings: Proposal[];
}

/** The cases on one side, gaining or losing, with the amount that each stands for. */
interface Side {
  readonly cases: Int32Array;
  readonly amounts: Float64Array;
  readonly total: number;
}

export class Scanner {
  private readonly gains = new Float64Array(256);
  private readonly losses = new Float64Array(256);

  constructor(
    private readonly columnBits: number,
    private readonly meter: Meter,
  ) {}

  scan(features: readonly Feature[], cases: BitSet, stakes: Stakes, wantsSteps: boolean): Scan {
    const [gaining, losing] = [cases.and(stakes.gaining), cases.and(stakes.losing)].map((side) =>
      side.members(),
    ) as [Int32Array, Int32Array];
    const [gains, losses] = [sampleSide(gaining, stakes), sampleSide(losing, stakes)];
    const scan: Scan = { steps: [], endings: [] };
    if (gaining.length === 0 || losing.length === 0) return scan;
    for (const feature of features) {
      if (feature.kind === 'terms') {
        const found = scanTerms(feature, gaining, losing, stakes, this.columnBits + 1, wantsSteps);
        scan.steps.push(...found.steps);
        scan.endings.push(...found.endings);
        this.meter.spend(20 * (gaining.length + losing.length));
        continue;
      }
      fillHistogram(this.gains, feature, gains);
      fillHistogram(this.losses, feature, losses);
      const tally = new Tally(gains.total, losses.total, stakes.rate);
      const bits = this.columnBits + 1 + feature.measure.extraBits;
      const describe = feature.measure.scale
        ? this.tryCuts(feature, tally, bits)
        : this.tryValues(feature, tally, bits);
      if (feature.hasMissing) {
        const [gain, loss] = [this.gains[feature.binCount]!, this.losses[feature.binCount]!];
        tally.offer(MISSING, gain, loss, bits + 2);
        tally.offer(PRESENT, gains.total - gain, losses.total - loss, bits + 2);
      }
      for (const [best, into] of [
        [tally.step, scan.steps],
        [tally.ending, scan.endings],
      ] as const) {
        if (best.score === -Infinity) continue;
        const test: FeatureTest =
          best.choice < 0
            ? { kind: 'missing', isNegated: best.choice === PRESENT }
            : describe(best.choice >> 1, (best.choice & 1) === 1);
        into.push({
          literal: createLiteral(feature, test, best.bits),
          gain: best.gain,
          loss: best.loss,
        });
      }
      this.meter.spend(gains.cases.length + losses.cases.length + 4 * feature.binCount);
    }
    return scan;
  }

  /** A choice is twice an index, plus one if the test is negated. The result turns it into a test. */
  private tryCuts({ cuts, cutBits, binCount }: BinnedFeature, tally: Tally, bits: number) {
    const { gains, losses } = this;
    const allGain = tally.gain - gains[binCount]!;
    const allLoss = tally.loss - losses[binCount]!;
    for (let bin = 0, gain = 0, loss = 0; bin < cuts.length; bin++) {
      gain += gains[bin]!;
      loss += losses[bin]!;
      const price = bits + 1 + cutBits[bin]!;
      tally.offer(2 * bin, gain, loss, price);
      tally.offer(2 * bin + 1, allGain - gain, allLoss - loss, price);
    }
    return (bin: number, isNegated: boolean): FeatureTest => ({
      kind: 'below',
      cut: cuts[bin]!,
      isNegated,
    });
  }

  /**
   * Tries each value alone, and then lists of the best values and of the worst. For two classes the
   * best subset is such a list (Breiman and others 1984, section 4.2).
   */
  private tryValues({ binCount }: BinnedFeature, tally: Tally, bits: number) {
    const { gains, losses } = this;
    const allGain = tally.gain - gains[binCount]!;
    const allLoss = tally.loss - losses[binCount]!;
    const seen: number[] = [];
    const oneBits = bits + Math.log2(binCount);
    for (let bin = 0; bin < Math.min(binCount, MOST_NAMED_VALUES); bin++) {
      if (gains[bin]! + losses[bin]! === 0) continue;
      seen.push(bin);
      tally.offer(2 * bin, gains[bin]!, losses[bin]!, oneBits);
      if (binCount > 2)
        tally.offer(2 * bin + 1, allGain - gains[bin]!, allLoss - losses[bin]!, oneBits + 0.5);
    }
    if (binCount > 3 && seen.length > 2) {
      const prior = tally.gain / (tally.gain + tally.loss);
      const purity = (bin: number) => (gains[bin]! + 4 * prior) / (gains[bin]! + losses[bin]! + 4);
      seen.sort((one, other) => purity(other) - purity(one));
      for (const isNegated of [false, true]) {
        for (
          let size = 1, gain = 0, loss = 0, price = bits - 1;
          size < seen.length && 2 * size <= binCount;
          size++
        ) {
          const bin = seen.at(isNegated ? -size : size - 1)!;
          gain += gains[bin]!;
          loss += losses[bin]!;
          price += 1 + Math.log2((binCount - size + 1) / size);
          if (size === 1) continue;
          if (isNegated)
            tally.offer(2 * (binCount + size) + 1, allGain - gain, allLoss - loss, price + 0.5);
          else tally.offer(2 * (binCount + size), gain, loss, price);
        }
      }
    }
    return (index: number, isNegated: boolean): FeatureTest => {
      const size = index - binCount;
      const listed = size < 0 ? [index] : isNegated ? seen.slice(-size) : seen.slice(0, size);
      return { kind: 'list', listed: listed.sort((a, b) => a - b), isNegated };
    };
  }
}

const [MISSING, PRESENT] = [-1, -2];

/** A broad rule is steered well enough by a sample. As it narrows, all its cases come to count. */
function sampleSide(all: Int32Array, { amounts: byCase }: Stakes): Side {
  const size = Math.min(all.length, T.cap);
  const stride = all.length / size;
  const cases = size === all.length ? all : new Int32Array(size);
  const amounts = new Float64Array(size);
  let total = 0;
  for (let at = 0; at < size; at++) {
    cases[at] = all[Math.floor(at * stride)]!;
    total += amounts[at] = Math.abs(byCase[cases[at]!]!) * stride;
  }
  return { cases, amounts, total };
}

function fillHistogram(histogram: Float64Array, { bins, binCount }: BinnedFeature, side: Side) {
  const { cases, amounts } = side;
  for (let bin = 0; bin <= binCount; bin++) histogram[bin] = 0;
  for (let at = 0; at < cases.length; at++) histogram[bins[cases[at]!]!]! += amounts[at]!;
}
