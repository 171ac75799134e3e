import { BitSet } from '../../coverage/bit-set';
import type { Coverage } from '../../coverage/coverage';
import { dataBits, exceptionBits } from './description-length';
import type { CandidateRule } from '../rule';

/** One class to tell from the other examples that are still undecided. */
export class ClassProblem {
  readonly examples: BitSet;
  readonly positiveCount: number;
  readonly negativeCount: number;

  constructor(
    readonly coverage: Coverage,
    readonly label: number,
    readonly positives: BitSet,
    readonly negatives: BitSet,
    /** What one bit of a rule counts for beside one bit of exceptions. */
    readonly weight: number,
  ) {
    this.examples = positives.or(negatives);
    this.positiveCount = positives.count();
    this.negativeCount = negatives.count();
  }

  /** The bits that it takes to send the labels with no rules. */
  get labelBits(): number {
    const { positiveCount, negativeCount } = this;
    return exceptionBits(Math.min(positiveCount, negativeCount), positiveCount + negativeCount);
  }

  setOf(rules: readonly CandidateRule[]): CandidateRuleSet {
    this.coverage.meter.spend((rules.length * this.examples.words.length) >> 1);
    const covered = new BitSet(this.examples.size);
    const { words } = covered;
    for (const { covers } of rules)
      for (let at = 0; at < words.length; at++) words[at]! |= covers.words[at]!;
    return new CandidateRuleSet(this, rules, covered);
  }
}

/** Rules of which any one is enough, and how well they describe a problem. */
export class CandidateRuleSet {
  readonly positives: number;
  readonly negatives: number;
  readonly ruleBits: number;
  /** The description length, which is to be as small as it can. */
  readonly bits: number;
  private readonly openPositives: BitSet;
  private readonly openNegatives: BitSet;

  constructor(
    readonly problem: ClassProblem,
    readonly rules: readonly CandidateRule[],
    readonly covered: BitSet,
  ) {
    this.openPositives = problem.positives.without(covered);
    this.openNegatives = problem.negatives.without(covered);
    this.positives = problem.positiveCount - this.openPositives.count();
    this.negatives = problem.negativeCount - this.openNegatives.count();
    this.ruleBits = problem.weight * rules.reduce((sum, rule) => sum + rule.bits, 0);
    this.bits =
      this.ruleBits +
      dataBits(this.positives, this.negatives, problem.positiveCount, problem.negativeCount);
  }

  get errors(): number {
    return this.problem.positiveCount - this.positives + this.negatives;
  }

  get wrong(): BitSet {
    return this.openPositives.or(this.problem.negatives.and(this.covered));
  }

  get uncovered(): BitSet {
    return this.problem.examples.without(this.covered);
  }

  /** The bits saved by one more rule, which covers `p` further positives and `n` further negatives. */
  readonly saving = (p: number, n: number, bits: number): number => {
    if (p <= n) return -Infinity;
    const { positiveCount, negativeCount } = this.problem;
    const data = dataBits(this.positives + p, this.negatives + n, positiveCount, negativeCount);
    return this.bits - this.ruleBits - data - this.problem.weight * bits;
  };

  /** What a rule would score by an objective, on the examples that are not covered yet. */
  score(rule: CandidateRule, objective = this.saving): number {
    this.problem.coverage.meter.spend(this.covered.words.length);
    const p = rule.covers.countShared(this.openPositives);
    return p === 0
      ? -Infinity
      : objective(p, rule.covers.countShared(this.openNegatives), rule.bits);
  }

  with(rule: CandidateRule): CandidateRuleSet {
    return new CandidateRuleSet(this.problem, [...this.rules, rule], this.covered.or(rule.covers));
  }

  without(rule: CandidateRule): CandidateRuleSet {
    return this.problem.setOf(this.rules.filter((other) => other !== rule));
  }
}
