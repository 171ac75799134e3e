/** Hill climbing from the policy: each step makes the one change that shortens the description most. */
import { countLabels, POSITIVE } from '../task';
import { ValueFinder } from './other-values';
import { isDefaultRule, type RevisionScorer, type RuleList, type Stakes } from './scorer';
import { FEWEST_TO_EXPLAIN, type Conjunction, type Suggestions } from './suggestions';
import { readsBarredColumn } from './wishes';
import type { WorkingRule } from './working-rule';

/** A difference of fewer bits than this comes from rounding. */
const EPSILON = 1e-3;

type Offer = (rules: RuleList, cost?: number) => void;

const countRules = (rules: RuleList): number => rules.filter((rule) => !isDefaultRule(rule)).length;

export class RevisionSearch {
  private readonly values: ValueFinder;
  /** The labels that a rule can give. */
  private readonly labels: readonly number[];

  constructor(
    private readonly scorer: RevisionScorer,
    private readonly suggestions: Suggestions,
    private readonly maxRules: number,
  ) {
    const { task } = scorer.translator.coverage;
    const counts = countLabels(task);
    this.values = new ValueFinder(scorer.translator);
    this.labels = task.classes ? [...counts.keys()].filter((at) => counts[at]! > 0) : [POSITIVE];
  }

  /** The method is asked for suggestions only when no change that is already known pays. */
  improve(start: RuleList): RuleList {
    const { meter } = this.scorer.translator.coverage;
    let rules = this.climb(this.trim(start));
    while (!meter.stopped && this.scorer.measureCost(rules) > 0) {
      this.askForSuggestions(rules);
      const better = this.climb(rules);
      if (better === rules) break;
      rules = better;
    }
    // An early change may have been a poor stand-in for a condition or rule that was found later.
    const again = this.climb(this.trim(start));
    return this.scorer.score(again) < this.scorer.score(rules) - EPSILON ? again : rules;
  }

  /** Drops the rules that are missed least, until the team's cap on rules is met. */
  trim(start: RuleList): RuleList {
    let rules = start;
    while (countRules(rules) > this.maxRules) {
      const [best] = rules
        .filter((rule) => !this.scorer.isFixed(rule) && !isDefaultRule(rule))
        .map((dropped) => rules.filter((rule) => rule !== dropped))
        .map((shorter) => ({ shorter, score: this.scorer.score(shorter) }))
        .sort((a, b) => a.score - b.score);
      if (!best) break;
      rules = best.shorter;
    }
    return rules;
  }

  private climb(start: RuleList): RuleList {
    const { scorer } = this;
    const { meter } = scorer.translator.coverage;
    let best = { rules: start, score: scorer.score(start) };
    const offer: Offer = (rules, cost) => {
      const score = scorer.score(rules, cost);
      if (score < best.score - EPSILON) best = { rules, score };
    };
    for (let rules: RuleList = []; rules !== best.rules && !meter.stopped;) {
      rules = best.rules;
      if (rules === scorer.policy && scorer.measureCost(rules) === 0) break;
      for (const at of rules.keys()) if (!meter.stopped) this.offerEdits(rules, at, offer);
      this.offerNewRules(rules, offer);
    }
    return best.rules;
  }

  private offerEdits(rules: RuleList, at: number, offer: Offer): void {
    const { scorer } = this;
    const rule = rules[at]!;
    if (scorer.isFixed(rule)) return;
    const { translator } = scorer;
    const hasClasses = translator.coverage.task.classes !== undefined;
    const others = rules.toSpliced(at, 1);
    for (const label of this.labels)
      if (label !== rule.label) offer(rules.with(at, { ...rule, label }));
    if (hasClasses && isDefaultRule(rule) && at === others.length) return;

    const stakes = scorer.weigh(others, at, rule.label);
    const offerBody = (conditions: Conjunction) => {
      const gain = stakes.sumGains(translator.findCovered(conditions));
      // A rule that does no good is to be dropped, and not changed until it does no harm.
      if (conditions.length > 0 && gain > 0)
        offer(rules.with(at, { ...rule, conditions }), stakes.cost - gain);
    };
    for (const body of this.listEditedBodies(rule, stakes)) offerBody(body);
    offer(others, stakes.cost);
    for (const place of hasClasses ? this.listPlaces(others, rule.label) : [])
      if (place !== at) offer(others.toSpliced(place, 0, rule));
  }

  private *listEditedBodies(rule: WorkingRule, { gains }: Stakes): Generator<Conjunction> {
    const { translator, policy } = this.scorer;
    const { conditions } = rule;
    const original = policy[rule.source ?? -1]?.conditions ?? [];
    if (!original.some((one) => readsBarredColumn(translator, one))) yield original;
    const variables = conditions.map(({ condition }) => translator.listOwnVariables(condition));
    const shorter: Conjunction[] = [];
    for (const [at, own] of conditions.entries()) {
      const rest = conditions.toSpliced(at, 1);
      const [earlier, later] = [variables.slice(0, at).flat(), variables.slice(at + 1).flat()];
      const feedsOthers = variables[at]!.some(
        (one) => !earlier.includes(one) && later.includes(one),
      );
      const others = feedsOthers ? translator.coverage.all : translator.findCovered(rest);
      for (const condition of this.values.listVariants(own.condition, others, gains))
        yield conditions.with(at, { ...own, condition });
      if (!feedsOthers) shorter.push(rest);
    }
    if (variables.some(({ length }) => length > 0))
      shorter.push(conditions.filter((_, at) => variables[at]!.length === 0));
    yield* shorter;

    const covered = translator.findCovered(conditions);
    const losing = [...covered.members()].filter((example) => gains[example]! < 0);
    for (const addition of this.suggestions.additions) {
      if (losing.length >= FEWEST_TO_EXPLAIN) yield [...conditions, ...addition];
      for (const rest of shorter) yield [...rest, ...addition];
    }
  }

  private offerNewRules(rules: RuleList, offer: Offer): void {
    const { scorer } = this;
    const { translator } = scorer;
    const lacksDefault = translator.coverage.task.classes && !rules.some(isDefaultRule);
    for (const label of lacksDefault ? this.labels : [])
      offer([...rules, { conditions: [], label, refers: false }]);
    if (countRules(rules) >= this.maxRules || this.suggestions.bodies.length === 0) return;
    for (const label of this.labels) {
      // Where places are equally good, a new rule goes last, so that it overrides no other.
      for (const place of this.listPlaces(rules, label).toReversed()) {
        const stakes = scorer.weigh(rules, place, label);
        if (stakes.gains.filter((gain) => gain > 0).length < FEWEST_TO_EXPLAIN) continue;
        for (const conditions of this.suggestions.bodies) {
          const gain = stakes.sumGains(translator.findCovered(conditions));
          if (gain > 0)
            offer(
              rules.toSpliced(place, 0, { conditions, label, refers: false }),
              stakes.cost - gain,
            );
        }
      }
    }
  }

  /** A rule may stand anywhere before the default, but never ahead of a fixed rule that it could override. */
  private listPlaces(rules: RuleList, label: number): number[] {
    const hasClasses = this.scorer.translator.coverage.task.classes !== undefined;
    const fallback = rules.findIndex(isDefaultRule);
    const last = fallback < 0 ? rules.length : fallback;
    const isOverridden = (rule: WorkingRule) =>
      this.scorer.isFixed(rule) && (rule.refers || rule.label !== label);
    const first = hasClasses ? rules.slice(0, last).findLastIndex(isOverridden) + 1 : last;
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  }

  private askForSuggestions(rules: RuleList): void {
    const { scorer, suggestions } = this;
    const { translator } = scorer;
    for (const [at, rule] of rules.entries()) {
      if (scorer.isFixed(rule) || isDefaultRule(rule)) continue;
      const { gains } = scorer.weigh(rules.toSpliced(at, 1), at, rule.label);
      const covered = translator.findCovered(rule.conditions);
      // What a rule wrongly takes is sometimes easier to describe than what it rightly takes.
      for (const sign of [1, -1])
        suggestions.explain(
          gains.map((gain) => sign * gain),
          covered,
        );
    }
    for (const label of this.labels) {
      const places = this.listPlaces(rules, label);
      for (const place of new Set([places.at(-1)!, places[0]!]))
        suggestions.explain(scorer.weigh(rules, place, label).gains, translator.coverage.all);
    }
  }
}
