/**
 * Finds a list of rules. Covering gives a first list for each of a few orders of the classes. The
 * best is then improved by local search, much as RIPPER optimises its rules (Cohen 1995).
 */
import { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import { narrowCases, type Literal, type TableRule } from '../literal';
import type { Objective } from './objective';
import {
  buildStakes,
  findRebates,
  findStakes,
  measureContributions,
  measureListBits,
  measureListCost,
  measureSavings,
  priceRule,
  priceRuleFrame,
  shareOutCases,
  type RuleList,
} from './rule-list';
import type { RuleSearch } from './rule-search';
import { TINY } from './stakes';

/** The form that the list must have. */
export interface ListShape {
  /** The outcomes that a rule may have. */
  readonly outcomes: readonly number[];
  /** The outcomes that the fallback may have. */
  readonly fallbacks: readonly number[];
  readonly maxRules: number;
}

/** One way to make a first list. */
export interface Start {
  /** The outcomes in the order in which they are covered. The last is the fallback. */
  readonly order: readonly number[];
  /** How many times its cost a mistake counts at first, so that the purest rules come first. */
  readonly strictness: number;
}

/** Covering stops here whatever the cap, since nobody would review a longer list. */
const MOST_RULES = 200;
/** This much of what a rule saves is put down to luck, so that hardly any rule rests on one case. */
const LUCK = 0.5;

export class ListSearch {
  private readonly everyCase: BitSet;

  constructor(
    private readonly objective: Objective,
    private readonly shape: ListShape,
    private readonly search: RuleSearch,
    private readonly meter: Meter,
  ) {
    this.everyCase = BitSet.full(objective.labels.length);
  }

  measure(list: RuleList): number {
    return measureListBits(list, this.objective);
  }

  /** Covers one outcome after another, each among the cases that the earlier rules leave. */
  cover({ order, strictness }: Start): RuleList {
    const { objective } = this;
    const rules: TableRule[] = [];
    const fallback = order.at(-1)!;
    // The finished list will make fewer mistakes than the fallback alone, so each will take more bits.
    const rate = this.findRate(
      objective.measureCost(objective.cases, fallback) / (2 * order.length),
    );
    let left = objective.cases;
    for (const [place, outcome] of order.slice(0, -1).entries()) {
      const later = order.slice(place + 1).map((other) => objective.costs[other]!);
      for (const factor of new Set([strictness, 1])) {
        const savings = objective.costs[outcome]!.map((cost, label) => {
          const saving = Math.min(...later.map((costs) => costs[label]!)) - cost;
          return saving < 0 ? factor * saving : saving;
        });
        while (rules.length < MOST_RULES) {
          const stakes = buildStakes([{ cases: left, savings }], objective, rate);
          const found = this.search.find(stakes, priceRuleFrame(objective));
          if (!found) break;
          rules.push(this.createRule(found.literals, outcome));
          left = left.without(rules.at(-1)!.cover);
        }
      }
    }
    return this.prune(this.revise({ rules, fallback }, 'lightly'));
  }

  /** The labels in order of how well one rule tells each from the rest. */
  sortByEase(labels: readonly number[]): number[] {
    const { objective } = this;
    const ease = labels.map((label) => {
      const savings = Float64Array.from(objective.weights, (weight, other) =>
        other === label ? weight : -2 * weight,
      );
      const stakes = buildStakes(
        [{ cases: objective.cases, savings }],
        objective,
        this.findRate(0),
      );
      const found = this.search.find(stakes, 0);
      return found ? (found.gain - found.loss) / this.search.assess([], stakes).gain : 0;
    });
    return [...labels.keys()].sort((a, b) => ease[b]! - ease[a]!).map((at) => labels[at]!);
  }

  /** Revises every rule and adds new ones, until the description gets no shorter. */
  improve(start: RuleList, rounds: number): RuleList {
    let best = start;
    for (let round = 0; round < rounds && !this.meter.stopped; round++) {
      const revised = this.revise(best, round === 0 ? 'afresh' : 'thoroughly');
      const list = this.prune(this.extend(this.prune(revised)));
      if (this.measure(list) >= this.measure(best) - TINY) break;
      best = list;
    }
    return best;
  }

  /** The list with at most this many rules, in which the rest have widened to make up for the others. */
  shorten(list: RuleList, ruleCount: number): RuleList {
    return this.revise(this.prune(list, ruleCount), 'lightly');
  }

  /** Moves each rule to its best position, and fits it to what the other rules leave for it. */
  revise(list: RuleList, how: 'lightly' | 'thoroughly' | 'afresh'): RuleList {
    const { objective, search } = this;
    const rate = this.findRate(measureListCost(list, objective));
    let { rules } = list;
    for (const rule of list.rules) {
      if (this.meter.stopped) break;
      const rest = { ...list, rules: rules.filter((other) => other !== rule) };
      const position = this.findPosition(rest, rule, rules.indexOf(rule));
      const stakes = findStakes(rest, position, rule.outcome, objective, rate);
      const polished = search.polish(rule.literals, stakes, how !== 'lightly');
      const fresh = how === 'afresh' ? search.find(stakes, polished.worth) : undefined;
      const { literals, worth } = fresh ?? polished;
      const isKept = worth > priceRuleFrame(objective);
      rules = isKept
        ? rest.rules.toSpliced(position, 0, this.createRule(literals, rule.outcome))
        : rest.rules;
      this.meter.spend(objective.labels.length);
    }
    return { ...list, rules };
  }

  /** Adds rules at the end of the list, and exceptions at its front. */
  private extend(start: RuleList): RuleList {
    const { objective, shape } = this;
    const rate = this.findRate(measureListCost(start, objective));
    // One rule past the cap is allowed, so that pruning can exchange it for a weaker one.
    const most = Math.min(MOST_RULES, shape.maxRules + 2);
    let list = start;
    for (const outcome of shape.outcomes) {
      for (const isAtFront of [false, true]) {
        const isUseful = isAtFront
          ? list.rules.some((rule) => rule.outcome !== outcome)
          : outcome !== list.fallback;
        while (isUseful && list.rules.length < most) {
          const position = isAtFront ? 0 : list.rules.length;
          const stakes = findStakes(list, position, outcome, objective, rate);
          const found = this.search.find(stakes, priceRuleFrame(objective));
          if (!found) break;
          const rule = this.createRule(found.literals, outcome);
          list = {
            ...list,
            rules: list.rules.toSpliced(this.findPosition(list, rule, position), 0, rule),
          };
        }
      }
      list = this.prune(list);
    }
    return list;
  }

  /** Drops the rules that do not pay for themselves, and then the weakest until few enough are left. */
  private prune(start: RuleList, most = this.shape.maxRules): RuleList {
    const { objective } = this;
    const rate = this.findRate(measureListCost(start, objective));
    let list = this.chooseFallback(start);
    while (list.rules.length > 0) {
      const rebates = findRebates(list, objective);
      const worths = measureContributions(list, objective).map(
        (saved, at) =>
          rate * (saved - LUCK) -
          priceRule(list.rules[at]!, objective) +
          // Reasons speak only for a rule that does some good.
          (saved > TINY ? rebates[at]! : 0),
      );
      const least = Math.min(...worths);
      if (least > 0 && list.rules.length <= most) break;
      list = this.chooseFallback({
        ...list,
        rules: list.rules.toSpliced(worths.lastIndexOf(least), 1),
      });
    }
    return list;
  }

  private chooseFallback(list: RuleList): RuleList {
    const left = shareOutCases(list, this.objective.cases).at(-1)!;
    const cost = (outcome: number) => this.objective.measureCost(left, outcome);
    const fallback = this.shape.fallbacks.reduce(
      (best, outcome) => (cost(outcome) < cost(best) - TINY ? outcome : best),
      list.fallback,
    );
    return { ...list, fallback };
  }

  private findPosition(list: RuleList, rule: TableRule, current: number): number {
    const savings = measureSavings(list, rule, this.objective);
    const most = Math.max(...savings);
    return most > savings[current]! + TINY ? savings.lastIndexOf(most) : current;
  }

  private findRate(cost: number): number {
    return this.objective.priceMistake(cost) / this.objective.ruleWeight;
  }

  private createRule(literals: readonly Literal[], outcome: number): TableRule {
    return { literals, outcome, cover: narrowCases(this.everyCase, literals) };
  }
}
