/**
 * What the search minimises: the bits that the rules take, plus the bits that list the cases which
 * they get wrong. A mistake counts as often as it costs.
 */
import { BitSet } from '../../../coverage/bit-set';
import { buildCostMatrix, type Wishes } from '../../../wishes';
import type { Steering } from '../reasons/steering';

/**
 * Many rules mean the same, so a code that tells them all apart is too long (Quinlan 1995). The
 * figure comes from cross-validation on training files.
 */
const RULE_WEIGHT = 0.65;
/** With this many cases a rule's bits count half as much, since so few could never pay for a rule. */
const FEW_CASES = 20;
/** Where half the cases are wrong, one more mistake would take no bits, and no rule would be worth having. */
const CHEAPEST_MISTAKE = 1.2;
/**
 * At a markup of 1, every single case that a rule decides would have to be as sure as the team asks.
 * Only the rule as a whole has to be, which is checked afterwards, so rules may reach somewhat further.
 */
const REFERRAL_MARKUP = 1.5;

export class Objective {
  /** The outcome of referring a case to a person. It comes after the labels. */
  readonly referral: number;
  /** `costs[outcome][label]`, scaled so that a typical mistake costs 1. */
  readonly costs: readonly Float64Array[];
  /** By label, what it costs on average to get a case wrong. */
  readonly weights: readonly number[];
  /** By label, the cases that are learned from. */
  readonly members: readonly BitSet[];
  /** What one bit of a rule counts for. */
  readonly ruleWeight: number;
  /** Set where people's reasons change the prices of rules. */
  steering?: Steering;
  private readonly totalWeight: number;

  constructor(
    /** Of all the cases, including any that are held out. */
    readonly labels: Int32Array,
    readonly classCount: number,
    /** The cases to learn from. */
    readonly cases: BitSet,
    { costs, referBelow = 0 }: Pick<Wishes, 'costs' | 'referBelow'>,
  ) {
    const matrix = buildCostMatrix(classCount, costs);
    this.members = matrix.map(() => new BitSet(labels.length));
    for (const at of cases.members()) this.members[labels[at]!]!.add(at);
    const means = matrix.map((row) => row.reduce((sum, cost) => sum + cost, 0) / (classCount - 1));
    const sumOver = (power: number) =>
      means.reduce((sum, mean, label) => sum + mean ** power * this.members[label]!.count(), 0);
    // The weights add up to Kish's effective sample size, since a costly case is no more evidence.
    const scale = sumOver(2) > 0 ? sumOver(1) / sumOver(2) : 1;
    this.weights = means.map((mean) => mean * scale);
    this.totalWeight = sumOver(1) * scale;
    this.referral = classCount;
    this.costs = [
      ...matrix.map((_, outcome) => Float64Array.from(matrix, (row) => row[outcome]! * scale)),
      Float64Array.from(
        this.weights,
        (weight) => weight * Math.min(0.5, REFERRAL_MARKUP * (1 - referBelow)),
      ),
    ];
    const size = cases.count();
    this.ruleWeight = (RULE_WEIGHT * size) / (size + FEW_CASES);
  }

  /** The cost of giving these cases an outcome. Cases that are held out do not count. */
  measureCost(cases: BitSet, outcome: number): number {
    const costs = this.costs[outcome]!;
    return this.members.reduce(
      (sum, members, label) => sum + (costs[label] ? costs[label] * members.countShared(cases) : 0),
      0,
    );
  }

  /** The bits that one more mistake takes to list, when mistakes of this cost are listed already. */
  priceMistake(cost: number): number {
    const odds = Math.max(1, this.totalWeight - cost) / (cost + 1);
    return Math.max(CHEAPEST_MISTAKE, Math.log2(odds) + Math.log2(this.classCount - 1));
  }

  /** The bits that list mistakes of this cost. */
  priceMistakes(cost: number): number {
    let bits = 0;
    for (let listed = 0; listed < cost; listed++)
      bits += Math.min(1, cost - listed) * this.priceMistake(listed);
    return bits;
  }

  /** An even sample of the cases, in which a rare class is thinned out less than a common one. */
  sampleCases(most: number): Int32Array {
    const size = this.cases.count();
    const cases = this.members.flatMap((members) => {
      const all = members.members();
      const fair = (most * (all.length / size + 1 / this.classCount)) / 2;
      const count = size <= most ? all.length : Math.min(all.length, Math.ceil(fair));
      return Array.from({ length: count }, (_, at) => all[Math.floor((at * all.length) / count)]!);
    });
    return Int32Array.from(cases);
  }
}
