import { writeTerm } from '@/server/logic/syntax/write';
import { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import { rarestFirst } from '../decision-list';
import type { Run } from '../method';
import { countLabels } from '../task';
import { exceptionBits } from './rule-sets/description-length';
import type { CandidateRule } from './rule';
import { ClassProblem, type CandidateRuleSet } from './rule-sets/rule-set';

interface ClassRule {
  readonly rule: CandidateRule;
  readonly label: number;
}

/** The first rule that fits an example decides it. */
interface DecisionList {
  readonly rules: readonly ClassRule[];
  readonly fallback: number;
}

interface SetLearner {
  readonly weight: number;
  estimate(problem: ClassProblem): CandidateRuleSet;
  learn(problem: ClassProblem): CandidateRuleSet;
}

/** Learns one class after another, each among the examples that the earlier ones leave. */
export class ListSearch {
  private readonly members: BitSet[];

  constructor(
    private readonly coverage: Coverage,
    private readonly learner: SetLearner,
    private readonly onProgress: Run['onProgress'],
  ) {
    const { examples } = coverage.task;
    this.members = countLabels(coverage.task).map(() => new BitSet(examples.length));
    examples.forEach(({ label }, example) => this.members[label]!.add(example));
  }

  run(): DecisionList {
    const rarest = rarestFirst(this.coverage.task);
    const first = this.pruned(this.inOrder(rarest));
    if (this.coverage.meter.stopped) return first;
    const other = rarest.length === 2 ? rarest.toReversed() : this.easiestFirst(rarest);
    if (other.join() === rarest.join()) return first;
    const second = this.pruned(this.inOrder(other));
    return this.bitsOf(second) < this.bitsOf(first) ? second : first;
  }

  /** A class that is cheap to describe goes early, and the hardest is left to the default. */
  private easiestFirst(labels: readonly number[]): number[] {
    const bits = new Map(
      labels.map((label) => [
        label,
        this.learner.estimate(this.problemOf(label, this.coverage.all)).bits,
      ]),
    );
    return labels.toSorted((a, b) => bits.get(a)! - bits.get(b)!);
  }

  private problemOf(label: number, open: BitSet): ClassProblem {
    const members = this.members[label]!;
    return new ClassProblem(
      this.coverage,
      label,
      open.and(members),
      open.without(members),
      this.learner.weight,
    );
  }

  private inOrder(order: readonly number[]): DecisionList {
    const rules: ClassRule[] = [];
    let open = this.coverage.all;
    for (const label of order.slice(0, -1)) {
      const problem = this.problemOf(label, open);
      if (problem.positiveCount === 0) continue;
      this.onProgress?.({
        message: `Searching for rules that give ${writeTerm(this.coverage.task.classes![label]!)}.`,
      });
      const set = this.learner.learn(problem);
      if (set.rules.some(({ conditions }) => conditions.length === 0))
        return { rules, fallback: label };
      rules.push(...byReach(set).map((rule) => ({ rule, label })));
      open = open.without(set.covered);
    }
    const left = (label: number) => open.countShared(this.members[label]!);
    return {
      rules,
      fallback: order.reduceRight((most, label) => (left(label) > left(most) ? label : most)),
    };
  }

  /** Drops the rules that later ones have made needless. */
  private pruned(list: DecisionList): DecisionList {
    let { rules } = list;
    let errors = this.errorsOf(list);
    for (let at = rules.length - 1; at >= 0; at--) {
      const shorter = rules.toSpliced(at, 1);
      const now = this.errorsOf({ ...list, rules: shorter });
      if (now <= errors) [rules, errors] = [shorter, now];
    }
    return { ...list, rules };
  }

  private errorsOf({ rules, fallback }: DecisionList): number {
    let open = this.coverage.all;
    let right = 0;
    for (const { rule, label } of rules) {
      right += open.and(rule.covers).countShared(this.members[label]!);
      open = open.without(rule.covers);
    }
    return open.size - right - open.countShared(this.members[fallback]!);
  }

  private bitsOf(list: DecisionList): number {
    const errors = this.errorsOf(list);
    const corrections = errors * Math.log2(this.members.length - 1);
    const ruleBits = this.learner.weight * list.rules.reduce((sum, { rule }) => sum + rule.bits, 0);
    return ruleBits + exceptionBits(errors, this.coverage.all.size) + corrections;
  }
}

/** The rules of a set, those that cover the most positives first. */
export function byReach({ rules, problem }: CandidateRuleSet): CandidateRule[] {
  const reach = (rule: CandidateRule) => rule.covers.countShared(problem.positives);
  return rules.toSorted((a, b) => reach(b) - reach(a));
}

/** The examples to which a list gives another class than their own. */
export function wrongOfList(coverage: Coverage, { rules, fallback }: DecisionList): BitSet {
  const given = new Int32Array(coverage.all.size).fill(fallback);
  for (const { rule, label } of rules.toReversed()) {
    for (const example of coverage.coveredBy(rule.conditions).members()) given[example] = label;
  }
  const { examples } = coverage.task;
  return BitSet.of(
    given.length,
    [...given.keys()].filter((example) => given[example] !== examples[example]!.label),
  );
}
