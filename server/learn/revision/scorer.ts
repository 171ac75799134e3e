/** Scores a list of rules in bits: those that say how the policy was changed, and those that list its mistakes. */
import type { Condition } from '@/server/model/conditions/condition';
import { listParts, makeKey } from '@/server/model/conditions/subjects';
import { exceptionBits } from '../auto/rule-sets/description-length';
import { BitSet } from '../coverage/bit-set';
import { NEGATIVE } from '../task';
import { buildCostMatrix } from '../wishes';
import type { RuleTranslator, WorkingRule } from './working-rule';

/** Outcomes that are no class. */
const REFERRED = -1;
const NO_RULE = -2;
const NOT_HELD = -3;

/**
 * What each kind of change costs, besides the bits that say where it is made and that spell a new
 * condition. Where two changes fit the examples equally, the cheaper one is taken.
 */
const BITS = { value: 7, move: 7, dropCondition: 8, dropRule: 8, class: 9, add: 4, addRule: 7 };
/** Many labels have no noise at all, so rules without a mistake are likelier than their length says. */
const FLAWLESS_BITS = 6;
/** Where about half the examples are wrong, listing fewer of them would otherwise save nothing. */
const BITS_PER_MISTAKE = 0.5;
/**
 * Spoiling a case that the policy gets right weighs this much more than mending one. Without it, a
 * stretch of cases on which people disagree would be patched wherever chance had made a small majority.
 */
const SPOILING = 1.5;
/** A new condition is the best of very many that were tried, so it must do more than pay for its spelling. */
const SEARCHED = 1.5;
/** The cost of taking a case from a locked rule, which no gain can make up for. */
const FORBIDDEN = 1e9;

export type RuleList = readonly WorkingRule[];

/** What is at stake for one rule at one place in a list. */
export interface Stakes {
  /** The cost of the list without the rule. */
  readonly cost: number;
  /** For each example, the cost that is saved if the rule takes it. */
  readonly gains: Float64Array;
  sumGains(covered: BitSet): number;
}

export const isDefaultRule = ({ conditions }: WorkingRule): boolean => conditions.length === 0;

export class RevisionScorer {
  private readonly costs: number[][];
  private readonly labels: Int32Array;
  /** For each example that a fixed rule decides, the outcome that it must keep. */
  private readonly held: Int32Array;
  private readonly wasRight: readonly boolean[];
  private readonly placeBits: number;
  private readonly vocabularyBits: number;

  /** `fixed` holds the indexes of the policy's rules that may not be changed. */
  constructor(
    readonly translator: RuleTranslator,
    readonly policy: RuleList,
    readonly fixed: ReadonlySet<number>,
  ) {
    const { task, knowledge } = translator.coverage;
    this.labels = Int32Array.from(task.examples, ({ label }) => label);
    // Costs are scaled so that a mistake on the average example counts as one case.
    const matrix = buildCostMatrix(task.classes?.length ?? 2, task.wishes?.costs);
    const dearest = matrix.map((row) => Math.max(...row));
    const mean = this.labels.reduce((sum, label) => sum + dearest[label]!, 0) / this.labels.length;
    this.costs = matrix.map((row) => row.map((cost) => cost / (mean || 1)));
    const deciders = this.findDeciders(policy);
    this.wasRight = Array.from(
      deciders,
      (at, example) => this.readOutcome(policy, at) === this.labels[example],
    );
    this.held = deciders.map((at) =>
      fixed.has(at) && !isDefaultRule(policy[at]!) ? getOutcome(policy[at]!) : NOT_HELD,
    );
    this.placeBits = Math.log2(policy.reduce((sum, rule) => sum + 1 + rule.conditions.length, 1));
    this.vocabularyBits = Math.log2(knowledge.predicates().length + 1);
  }

  isFixed({ source }: WorkingRule): boolean {
    return source !== undefined && this.fixed.has(source);
  }

  /** For each example, the index of the first rule that fits it, or -1. */
  findDeciders(rules: RuleList): Int32Array {
    const { all, meter } = this.translator.coverage;
    const deciders = new Int32Array(all.size).fill(-1);
    let open = all;
    rules.forEach((rule, at) => {
      const taken = open.and(this.translator.findCovered(rule.conditions));
      for (const example of taken.members()) deciders[example] = at;
      open = open.without(taken);
    });
    meter.spend(all.size);
    return deciders;
  }

  measureCost(rules: RuleList): number {
    return this.findDeciders(rules).reduce(
      (sum, at, example) => sum + this.findCost(example, this.readOutcome(rules, at)),
      0,
    );
  }

  /** The stakes of a rule with this label, if it is put before `others[place]`. */
  weigh(others: RuleList, place: number, label: number): Stakes {
    const deciders = this.findDeciders(others);
    const gains = new Float64Array(deciders.length);
    const byGain = new Map<number, BitSet>();
    let cost = 0;
    deciders.forEach((at, example) => {
      const otherwise = this.findCost(example, this.readOutcome(others, at));
      cost += otherwise;
      const gain = at >= 0 && at < place ? 0 : otherwise - this.findCost(example, label);
      if (gain === 0) return;
      gains[example] = gain;
      if (!byGain.has(gain)) byGain.set(gain, new BitSet(deciders.length));
      byGain.get(gain)!.add(example);
    });
    const groups = [...byGain];
    const sumGains = (covered: BitSet) =>
      groups.reduce((sum, [gain, examples]) => sum + gain * covered.countShared(examples), 0);
    return { cost, gains, sumGains };
  }

  /** Less is better. `cost` may be given where it is known already. */
  score(rules: RuleList, cost = this.measureCost(rules)): number {
    const total = this.labels.length;
    // Sums of scaled costs differ in their last digits with the order in which they are taken.
    const rounded = Math.max(0, Math.round(cost * 1e4) / 1e4);
    const whole = Math.floor(rounded);
    const [below, above] = [exceptionBits(whole, total), exceptionBits(whole + 1, total)];
    const mistakeBits = below + (rounded - whole) * (above - below) + BITS_PER_MISTAKE * rounded;
    return this.priceChanges(rules) + mistakeBits - (rounded === 0 ? FLAWLESS_BITS : 0);
  }

  private priceChanges(rules: RuleList): number {
    const sources = rules.flatMap(({ source }) => source ?? []);
    return (
      rules.reduce((sum, rule) => sum + this.priceRule(rule), 0) +
      (this.policy.length - sources.length) * (BITS.dropRule + this.placeBits) +
      findMoved(sources).size * (BITS.move + this.placeBits)
    );
  }

  private priceRule({ conditions, label, source }: WorkingRule): number {
    const original = this.policy[source ?? -1];
    let bits = !original ? BITS.addRule : original.label === label ? 0 : BITS.class;
    let stayed = 0;
    for (const { condition, source: place } of conditions) {
      const was = original?.conditions[place ?? -1]?.condition;
      if (!was) bits += SEARCHED * this.priceCondition(condition) + (original ? BITS.add : 0);
      else if (was !== condition && makeKey(was) !== makeKey(condition)) bits += BITS.value;
      if (was) stayed++;
    }
    if (!original) return bits + this.placeBits;
    bits += (original.conditions.length - stayed) * BITS.dropCondition;
    return bits > 0 ? bits + this.placeBits : 0;
  }

  /** Each column or goal is a choice among the predicates, and each test a choice of its value. */
  private priceCondition(condition: Condition): number {
    return listParts([condition]).reduce((sum, part) => {
      if (part.kind === 'goal' || part.kind === 'column' || part.kind === 'summary')
        return sum + this.vocabularyBits + 1;
      if (part.kind !== 'test') return sum + 1;
      const { test } = part;
      if ('values' in test) return sum + 2 + test.values.length;
      if ('phrases' in test) return sum + 8 * test.phrases.length;
      return sum + (test.kind === 'between' ? 13 : /^(at-|above|below)/.test(test.kind) ? 7 : 2);
    }, 0);
  }

  private readOutcome(rules: RuleList, at: number): number {
    if (at >= 0) return getOutcome(rules[at]!);
    return this.translator.coverage.task.classes ? NO_RULE : NEGATIVE;
  }

  /** A case that is left undecided costs as much as its dearest mistake, unless the team refers it. */
  private findCost(example: number, outcome: number): number {
    const held = this.held[example]!;
    if (held !== NOT_HELD) return outcome === held ? 0 : FORBIDDEN;
    const row = this.costs[this.labels[example]!]!;
    const cost = outcome < 0 ? Math.max(...row) : row[outcome]!;
    return this.wasRight[example] ? SPOILING * cost : cost;
  }
}

const getOutcome = ({ label, refers }: WorkingRule) => (refers ? REFERRED : label);

/** The fewest numbers to take out of a list so that the others ascend. */
export function findMoved(sources: readonly number[]): Set<number> {
  if (sources.every((source, at) => at === 0 || sources[at - 1]! < source)) return new Set();
  const longer = (one: number[], other: number[]) => (other.length > one.length ? other : one);
  const runs: number[][] = [];
  for (const source of sources)
    runs.push([...runs.filter((run) => run.at(-1)! < source).reduce(longer, []), source]);
  const inPlace = runs.reduce(longer, []);
  return new Set(sources.filter((source) => !inPlace.includes(source)));
}
