/** Finds the one rule that is worth the most for some stakes: its net gain in bits, less its price. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import type { Feature } from '../features/feature';
import { findPassingCases, narrowCases, sumBits, type Literal } from '../literal';
import { Scanner, type Proposal } from './scan';
import { ROUNDNESS_WEIGHT, sharpen } from './sharpen';
import { sumAmounts, TINY, type Stakes } from './stakes';

interface Candidate {
  readonly literals: readonly Literal[];
  /** The cases that pass and have something at stake. */
  readonly cases: BitSet;
  readonly gain: number;
  readonly loss: number;
  readonly worth: number;
}

interface RuleLimits {
  readonly beamWidth: number;
  readonly maxConditions: number;
}

/** A beam gives up after this many steps that have not led to a better rule. */
const PATIENCE = 3;
const MOST_POLISHING_PASSES = 3;

export class RuleSearch {
  private readonly scanner: Scanner;

  constructor(
    private readonly features: readonly Feature[],
    columnBits: number,
    private readonly limits: RuleLimits,
    private readonly meter: Meter,
  ) {
    this.scanner = new Scanner(columnBits, meter);
  }

  /** A beam search from the rule with no conditions. Undefined if no rule is worth more than `toBeat`. */
  find(stakes: Stakes, toBeat: number): Candidate | undefined {
    const root = this.assess([], stakes);
    const prior = root.gain / (root.gain + root.loss);
    const bestRate = stakes.rate + (stakes.reasons?.steering.mostPerCase ?? 0);
    let best: Candidate | undefined;
    let beam = [root];
    for (let depth = 0, idle = 0; depth < this.limits.maxConditions && beam.length > 0; depth++) {
      const steps: { parent: Candidate; literal: Literal; promise: number }[] = [];
      if (best && ++idle > PATIENCE) break;
      for (const parent of beam) {
        const bits = sumBits(parent.literals);
        // Not even a test that shed every loss and kept every gain could make this rule the best.
        const isHopeless = (gain: number, more: number) =>
          bestRate * gain - bits - more <= (best?.worth ?? toBeat);
        if (isHopeless(parent.gain, 1) || this.meter.stopped) continue;
        const scan = this.scanner.scan(this.features, parent.cases, stakes, true);
        const ended = this.end(parent, scan.endings, stakes);
        if (ended && ended.worth > (best?.worth ?? toBeat) + TINY) [best, idle] = [ended, 0];
        for (const { literal, gain, loss } of scan.steps) {
          if (loss <= TINY || isHopeless(gain, literal.bits + 1)) continue;
          const promise = measureSurprise(gain, loss, prior) - (bits + literal.bits) / 2;
          steps.push({
            parent,
            literal,
            promise: promise + this.creditStep(parent, literal, stakes),
          });
        }
      }
      beam = [];
      for (const { parent, literal } of steps.sort((a, b) => b.promise - a.promise)) {
        if (beam.length === this.limits.beamWidth) break;
        const cases = parent.cases.and(findPassingCases(literal));
        if (!beam.some((other) => other.cases.equals(cases)))
          beam.push(this.measure([...parent.literals, literal], cases, stakes));
      }
    }
    return best && this.polish(best.literals, stakes, false);
  }

  /**
   * Improves a rule one literal at a time, by dropping it or replacing it. A thorough polish also
   * tries other features in its place, and further literals.
   */
  polish(literals: readonly Literal[], stakes: Stakes, isThorough: boolean): Candidate {
    let best = this.assess(literals, stakes);
    for (let pass = 0; pass < MOST_POLISHING_PASSES && !this.meter.stopped; pass++) {
      const before = best;
      for (const literal of before.literals) {
        const place = best.literals.indexOf(literal);
        const rest = this.assess(best.literals.toSpliced(place, 1), stakes);
        if (rest.literals.length > 0 && rest.worth >= best.worth - TINY) {
          best = rest;
          continue;
        }
        const features = isThorough && pass === 0 ? this.features : [literal.feature];
        const { endings } = this.scanner.scan(features, rest.cases, stakes, false);
        const other = this.end(rest, endings, stakes);
        const chosen = other && other.worth > best.worth + TINY ? other.literals.at(-1)! : literal;
        for (const one of new Set([chosen, sharpen(chosen, rest.cases, stakes)])) {
          if (one === literal) continue;
          const cases = rest.cases.and(findPassingCases(one));
          const changed = this.measure(rest.literals.toSpliced(place, 0, one), cases, stakes);
          const rounding = (ROUNDNESS_WEIGHT - 1) * (one === chosen ? 0 : chosen.bits - one.bits);
          if (changed.worth + rounding >= best.worth - TINY) best = changed;
        }
      }
      if (isThorough && best.literals.length < this.limits.maxConditions) {
        const { endings } = this.scanner.scan(this.features, best.cases, stakes, false);
        const longer = this.end(best, endings, stakes);
        if (longer && longer.worth > best.worth + TINY) best = longer;
      }
      if (best.worth <= before.worth + TINY) break;
    }
    return best;
  }

  assess(literals: readonly Literal[], stakes: Stakes): Candidate {
    return this.measure(literals, narrowCases(stakes.gaining.or(stakes.losing), literals), stakes);
  }

  /** The rule with the best of the endings, measured on all its cases. */
  private end(parent: Candidate, endings: readonly Proposal[], stakes: Stakes) {
    const score = ({ gain, loss, literal }: Proposal) => stakes.rate * (gain - loss) - literal.bits;
    const finish = ({ literal }: Proposal) =>
      this.measure(
        [...parent.literals, literal],
        parent.cases.and(findPassingCases(literal)),
        stakes,
      );
    if (stakes.reasons) {
      return endings.map(finish).sort((a, b) => b.worth - a.worth)[0];
    }
    let best = endings[0];
    for (const ending of endings) if (score(ending) > score(best!) + TINY) best = ending;
    return best && finish(best);
  }

  /** What reasons add to the promise of one more literal. Like its price, its rebate counts half there. */
  private creditStep(parent: Candidate, literal: Literal, { reasons, gaining }: Stakes): number {
    if (!reasons) return 0;
    const cases = parent.cases.and(gaining).and(findPassingCases(literal));
    this.meter.spend(cases.size);
    return (
      reasons.steering.findRebate([...parent.literals, literal], reasons.label, cases, false) / 2
    );
  }

  private measure(literals: readonly Literal[], cases: BitSet, stakes: Stakes): Candidate {
    const gain = sumAmounts(stakes.amounts, cases, stakes.gaining);
    const loss = -sumAmounts(stakes.amounts, cases, stakes.losing);
    this.meter.spend(cases.words.length * 4);
    const { rate, reasons, gaining } = stakes;
    // Reasons speak only for a rule that does some good.
    const credit =
      reasons && gain > loss + TINY
        ? reasons.steering.findRebate(literals, reasons.label, cases.and(gaining))
        : 0;
    return {
      literals,
      cases,
      gain,
      loss,
      worth: rate * (gain - loss) - sumBits(literals) + credit,
    };
  }
}

/** The likelihood ratio statistic of CN2 (Clark and Niblett 1989), in bits. */
function measureSurprise(gain: number, loss: number, prior: number): number {
  const purity = gain / (gain + loss);
  const bits = gain * Math.log2(purity / prior) + loss * Math.log2((1 - purity) / (1 - prior));
  return purity > prior ? bits : -bits;
}
