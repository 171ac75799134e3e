/** Finds the best next test for a rule, by one pass over its cases for each feature. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import { MOST_NAMED_VALUES, type BinnedFeature, type Feature } from '../features/feature';
import { createLiteral, findPassingCases, type FeatureTest, type Literal } from '../literal';
import { scanTerms } from './scan-terms';
import { sumAmounts, Tally, TINY, type Best, type Stakes } from './stakes';

export interface Proposal {
  readonly literal: Literal;
  /** What the cases that pass stand to gain and to lose. They are estimates if the cases were sampled. */
  readonly gain: number;
  readonly loss: number;
}

export interface Scan {
  /** For each feature, the test that best separates gains from losses. It may need more tests after it. */
  readonly steps: Proposal[];
  /** Some tests for the rule to end with, among them the one that is worth the most. */
  readonly endings: Proposal[];
}

/** The cases on one side, gaining or losing, with the amount that each stands for. */
interface Side {
  readonly cases: Int32Array;
  readonly amounts: Float64Array;
  readonly total: number;
}

/** The most gaining cases, and the most losing ones, that go into a histogram. */
const CASES_SCANNED = 1200;
/** Beside a case's own stake, this is what it counts for where it points at the feature. */
const POINTING_STAKE = 0.7;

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
    if (gaining.length > 0 && stakes.reasons)
      this.scanWithReasons(features, cases, [gains, losses], stakes, scan);
    if (gaining.length === 0 || losing.length === 0) return scan;
    const tally = new Tally(gains.total, losses.total, stakes.rate);
    let bestEnding = -Infinity;
    for (const feature of features) {
      if (feature.kind === 'terms') {
        const bits = this.columnBits + 1 + (feature.extraBits ?? 0);
        const found = scanTerms(feature, gaining, losing, stakes, bits, wantsSteps);
        scan.steps.push(...found.steps);
        scan.endings.push(...found.endings);
        this.meter.spend(20 * (gaining.length + losing.length));
        continue;
      }
      fillHistogram(this.gains, feature, gains);
      fillHistogram(this.losses, feature, losses);
      tally.reset();
      const describe = this.tryTests(feature, tally);
      if (wantsSteps && tally.step.score > -Infinity)
        scan.steps.push(propose(feature, tally.step, describe));
      // Reasons may favour another feature's test, so with them every feature's best is proposed.
      if (tally.ending.score > bestEnding) {
        if (!stakes.reasons) bestEnding = tally.ending.score;
        scan.endings.push(propose(feature, tally.ending, describe));
      }
      this.meter.spend(gains.cases.length + losses.cases.length + 4 * feature.binCount);
    }
    return scan;
  }

  /**
   * Finds each feature's best test again, with the cases that point at the feature added to those of
   * the rule. Such a test may be worth having even where the rule makes no mistake without it.
   */
  private scanWithReasons(
    features: readonly Feature[],
    cases: BitSet,
    [gains, losses]: readonly [Side, Side],
    stakes: Stakes,
    scan: Scan,
  ): void {
    const { steering, label } = stakes.reasons!;
    for (const feature of features) {
      const agreement = feature.kind === 'binned' && steering.agreements.find(feature, label);
      if (!agreement) continue;
      const fill = (histogram: Float64Array, side: Side, pointing: Float64Array) => {
        fillHistogram(histogram, feature, side);
        return pointing.reduce((total, count, bin) => {
          histogram[bin]! += POINTING_STAKE * count;
          return total + POINTING_STAKE * count;
        }, side.total);
      };
      const [own, other] = agreement.pointingByBin;
      const tally = new Tally(
        fill(this.gains, gains, own),
        fill(this.losses, losses, other),
        stakes.rate,
      );
      const describe = this.tryTests(feature, tally);
      this.meter.spend(2 * (gains.cases.length + losses.cases.length) + 4 * feature.binCount);
      if (tally.ending.score === -Infinity) continue;
      const { literal } = propose(feature, tally.ending, describe);
      const passing = cases.and(findPassingCases(literal));
      const gain = sumAmounts(stakes.amounts, passing, stakes.gaining);
      const proposal = { literal, gain, loss: -sumAmounts(stakes.amounts, passing, stakes.losing) };
      scan.endings.push(proposal);
      if (gain > TINY && !passing.equals(cases)) scan.steps.push(proposal);
    }
  }

  private tryTests(feature: BinnedFeature, tally: Tally): Describe {
    const bits = this.columnBits + 1 + feature.measure.extraBits;
    if (feature.hasMissing) {
      const gain = this.gains[feature.binCount]!;
      const loss = this.losses[feature.binCount]!;
      tally.offer(MISSING, gain, loss, bits + 2);
      tally.offer(PRESENT, tally.gain - gain, tally.loss - loss, bits + 2);
    }
    return feature.measure.scale
      ? this.tryCuts(feature, tally, bits)
      : this.tryValues(feature, tally, bits);
  }

  private tryCuts({ cuts, cutBits, binCount }: BinnedFeature, tally: Tally, bits: number) {
    const { gains, losses } = this;
    const allGain = tally.gain - gains[binCount]!;
    const allLoss = tally.loss - losses[binCount]!;
    for (let bin = 0, gain = 0, loss = 0; bin < cuts.length; bin++) {
      if (gains[bin] === 0 && losses[bin] === 0) continue;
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

/** A test is offered as a number: one of these two, or twice an index, plus one if it is negated. */
const MISSING = -1;
const PRESENT = -2;

/** Makes the test that was offered under an index. */
type Describe = (index: number, isNegated: boolean) => FeatureTest;

function propose(
  feature: Feature,
  { choice, gain, loss, bits }: Best,
  describe: Describe,
): Proposal {
  const test: FeatureTest =
    choice < 0
      ? { kind: 'missing', isNegated: choice === PRESENT }
      : describe(choice >> 1, (choice & 1) === 1);
  return { literal: createLiteral(feature, test, bits), gain, loss };
}

/** A broad rule is steered well enough by a sample. As it narrows, all its cases come to count. */
function sampleSide(all: Int32Array, { amounts: byCase }: Stakes): Side {
  const size = Math.min(all.length, CASES_SCANNED);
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
