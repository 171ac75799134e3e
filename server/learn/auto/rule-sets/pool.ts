import type { Coverage } from '../../coverage/coverage';
import { EPSILON, exact, shortest, type Criterion } from './criteria';
import type { Objective } from '../beam/beam';
import {
  generalisations,
  buildCandidateRule,
  type PricedLiteral,
  type CandidateRule,
} from '../rule';
import type { CandidateRuleSet } from './rule-set';

/** The rule that scores highest, if any is above the floor. */
function bestOf(
  rules: Iterable<CandidateRule>,
  set: CandidateRuleSet,
  objective: Objective,
  floor: number,
): CandidateRule | undefined {
  let best: CandidateRule | undefined;
  for (const rule of rules) {
    const score = set.score(rule, objective);
    if (score > floor) [best, floor] = [rule, score];
  }
  return best;
}

/**
 * How many conditions are dropped to give the pool more variants, even though the rule gets worse.
 */
const WORSE_STEPS = 1;

/** Every good rule that has turned up, from which sets are put together without further search. */
export class RulePool {
  private readonly rules = new Map<string, CandidateRule>();

  constructor(private readonly coverage: Coverage) {}

  /** Adds a rule, and what is left of it as its least useful conditions are dropped one by one. */
  add(conditions: readonly PricedLiteral[], set: CandidateRuleSet, objective = set.saving): void {
    const { coverage } = this;
    let rule: CandidateRule | undefined = buildCandidateRule(coverage, conditions);
    for (let worse = 0; rule && worse <= WORSE_STEPS;) {
      this.keep(rule);
      if (coverage.meter.stopped) return;
      const shorter = this.generalisationsOf(rule);
      const improved = bestOf(shorter, set, objective, set.score(rule, objective));
      if (!improved) worse++;
      rule = improved ?? bestOf(shorter, set, (p, n) => p / (n + 1), 0);
    }
  }

  private keep(rule: CandidateRule): void {
    if (rule.bits < (this.rules.get(rule.key)?.bits ?? Infinity)) this.rules.set(rule.key, rule);
  }

  private generalisationsOf({ conditions }: CandidateRule): CandidateRule[] {
    return generalisations(conditions, this.coverage.head.length).map((each) =>
      buildCandidateRule(this.coverage, each),
    );
  }

  /**
   * A rule that steps round a wrong label needs patches for the positives that it then loses. Neither
   * dropping its condition nor dropping a patch helps alone, so this tries both together.
   */
  widen(start: CandidateRuleSet): CandidateRuleSet {
    let set = start;
    for (const rule of start.rules) {
      if (!set.rules.includes(rule) || this.coverage.meter.stopped) continue;
      const others = set.without(rule);
      const wider = bestOf(this.generalisationsOf(rule), others, (p, n) => p / (n + 1), 0);
      if (!wider) continue;
      let trial = others.with(wider);
      for (const other of others.rules.toReversed()) {
        if (other.covers.countShared(wider.covers) === other.covers.countShared(rule.covers))
          continue;
        const fewer = trial.without(other);
        if (fewer.bits < trial.bits) trial = fewer;
      }
      if (trial.bits < set.bits - EPSILON) set = trial;
    }
    return set;
  }

  best(set: CandidateRuleSet, objective: Objective, floor: number): CandidateRule | undefined {
    return bestOf(this.rules.values(), set, objective, floor);
  }

  /** Drops, replaces and adds rules for as long as that shortens the description. */
  exchange(start: CandidateRuleSet, criterion: Criterion = shortest): CandidateRuleSet {
    let set = start;
    for (let before = Infinity; set.bits < before - EPSILON;) {
      before = set.bits;
      for (const rule of set.rules.toReversed()) set = this.replace(set, rule, criterion);
      for (let more; criterion === shortest && (more = this.best(set, set.saving, EPSILON));)
        set = set.with(more);
    }
    return set;
  }

  /** The set with the best rule, or with none, in the place of one of its own. `exact` keeps it flawless. */
  replace(set: CandidateRuleSet, rule: CandidateRule, criterion: Criterion): CandidateRuleSet {
    const others = set.without(rule);
    const missing = set.problem.positiveCount - others.positives;
    const flawless: Objective = (p, n, bits) => (p === missing && n === 0 ? 1 / bits : -Infinity);
    const objective = criterion === exact ? flawless : others.saving;
    const own = others.score(rule, objective);
    const rival = this.coverage.meter.stopped
      ? undefined
      : this.best(others, objective, Math.max(0, own + EPSILON));
    return rival ? others.with(rival) : own > 0 ? set : others;
  }
}
