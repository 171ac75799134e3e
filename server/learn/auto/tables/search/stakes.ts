/** The one problem that every search for a rule solves: take in cases that gain, and leave out those that lose. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Steering } from '../reasons/steering';

export interface Stakes {
  /** For each case, the cost that is saved if the rule takes it. It is negative where the rule does harm. */
  readonly amounts: Float64Array;
  readonly gaining: BitSet;
  readonly losing: BitSet;
  /** How many bits of a rule one unit of cost pays for. */
  readonly rate: number;
  /** Set where people's reasons change the prices of rules. `label` is that of the cases that gain most. */
  readonly reasons?: { readonly steering: Steering; readonly label: number };
}

/** The sum of the amounts of the cases that are in both sets. */
export function sumAmounts(
  amounts: Float64Array,
  { words }: BitSet,
  { words: others }: BitSet,
): number {
  let sum = 0;
  for (let at = 0; at < words.length; at++) {
    for (let word = words[at]! & others[at]!; word !== 0; word &= word - 1)
      sum += amounts[(at << 5) + 31 - Math.clz32(word & -word)]!;
  }
  return sum;
}

/** Sums of amounts that differ by less than this differ only by rounding. */
export const TINY = 1e-6;

/** Pearson's chi-squared statistic times this is about the information in a split, in bits. */
const BITS_PER_CHI_SQUARED = 0.72;
/** A step is judged mostly by what it separates, because the finished rule is judged by its full price. */
const STEP_PRICE_SHARE = 0.5;

export class Best {
  score = -Infinity;
  choice = 0;
  gain = 0;
  loss = 0;
  bits = 0;

  take(score: number, choice: number, gain: number, loss: number, bits: number): void {
    this.score = score;
    this.choice = choice;
    this.gain = gain;
    this.loss = loss;
    this.bits = bits;
  }
}

/** Keeps the best step and the best ending among the tests that are offered for one set of cases. */
export class Tally {
  readonly step = new Best();
  readonly ending = new Best();
  private readonly scale: number;

  constructor(
    readonly gain: number,
    readonly loss: number,
    private readonly rate: number,
  ) {
    this.scale = (BITS_PER_CHI_SQUARED * (gain + loss)) / (gain * loss);
  }

  reset(): void {
    this.step.score = this.ending.score = -Infinity;
  }

  scoreStep(gain: number, loss: number, bits: number): number {
    const excess = gain * this.loss - loss * this.gain;
    const left = this.gain + this.loss - gain - loss;
    if (excess <= TINY || left <= TINY) return -Infinity;
    return (this.scale * excess * excess) / ((gain + loss) * left) - STEP_PRICE_SHARE * bits;
  }

  scoreEnding(gain: number, loss: number, bits: number): number {
    return this.rate * (gain - loss) - bits;
  }

  offer(choice: number, gain: number, loss: number, bits: number): void {
    if (gain <= TINY || loss >= this.loss - TINY) return;
    const step = this.scoreStep(gain, loss, bits);
    if (step > this.step.score) this.step.take(step, choice, gain, loss, bits);
    const ending = this.scoreEnding(gain, loss, bits);
    if (ending > this.ending.score) this.ending.take(ending, choice, gain, loss, bits);
  }
}
