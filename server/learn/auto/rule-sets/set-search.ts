import { searchRules, type BeamLimits, type Objective } from '../beam/beam';

import {
  better,
  careful,
  computeBitCeiling,
  CONVINCING,
  exact,
  isConvincing,
  shortest,
  type Criterion,
} from './criteria';
import { RulePool } from './pool';
import type { PricedLiteral } from '../rule';
import type { ClassProblem, CandidateRuleSet } from './rule-set';
import type { SearchSpace } from '../refinements/search-space';

/** Rules that alone cover fewer positives than this may be patches round wrong labels. */
const FEWEST_OF_ITS_OWN = 4;

const hasPatches = (set: CandidateRuleSet) =>
  set.rules.some((rule) => set.without(rule).errors < FEWEST_OF_ITS_OWN);

/** Once the best rules get this share of the examples wrong, flawless ones are not looked for again. */
const HOPELESS_SHARE = 0.05;
/** A small task may have that share wrong for want of a single rule. */
const MOST_PATCHED = 50;

const CRITERIA = [shortest, careful, exact];

/**
 * Looks for the rule set with the shortest description. Every good rule that a beam search comes
 * across enters a pool, and sets are improved by exchanging rules with the pool.
 */
export class SetSearch {
  private readonly pool: RulePool;
  private readonly answers = new Set<string>();

  constructor(
    private readonly problem: ClassProblem,
    private space: SearchSpace,
    private effort: BeamLimits,
  ) {
    this.pool = new RulePool(problem.coverage);
  }

  private get stopped(): boolean {
    return this.problem.coverage.meter.stopped !== undefined;
  }

  /** Later searches go on from the same pool. */
  continueIn(space: SearchSpace, effort: BeamLimits): void {
    [this.space, this.effort] = [space, effort];
    this.answers.clear();
  }

  consider(conditions: readonly PricedLiteral[], set: CandidateRuleSet): void {
    this.pool.add(conditions, set);
  }

  /** A quick estimate: greedy, with no revision. */
  greedy(): CandidateRuleSet {
    return this.cover(this.problem.setOf([]), shortest);
  }

  run(known?: CandidateRuleSet): CandidateRuleSet {
    const { pool } = this;
    const empty = this.problem.setOf([]);
    let flawless = known?.errors === 0 ? known : undefined;
    const isNoisy =
      known !== undefined &&
      known.errors > Math.max(MOST_PATCHED, HOPELESS_SHARE * this.problem.examples.count());
    const coverExactly = (ceiling: number) => {
      if (isNoisy) return empty;
      const set = this.cover(empty, exact, ceiling);
      if (set.errors === 0) flawless = better(flawless ?? set, pool.exchange(set, exact));
      return set;
    };
    coverExactly(CONVINCING * this.problem.labelBits);
    if (flawless && isConvincing(flawless) && !hasPatches(flawless))
      return this.revise(flawless, exact);

    let best = better(known ?? empty, pool.exchange(this.cover(pool.exchange(empty), shortest)));
    for (const cover of [
      () => this.cover(empty, careful, computeBitCeiling(best)),
      () => coverExactly(computeBitCeiling(best)),
    ]) {
      best = [pool.exchange(pool.widen(cover())), pool.exchange(best)].reduce(better, best);
    }
    best = better(best, this.revise(pool.widen(best), shortest));
    return flawless ? better(best, this.revise(flawless, exact)) : best;
  }

  /** The best single rule, even if it does not pay for itself. */
  lastResort(): CandidateRuleSet {
    const empty = this.problem.setOf([]);
    const rule = this.pool.best(
      empty,
      (p, n, bits) => (p > n ? p - n - bits / 1000 : -Infinity),
      0,
    );
    return rule ? empty.with(rule) : empty;
  }

  /** Adds rules until none is good enough, or until they could not cover all within `ceiling` bits. */
  private cover(
    start: CandidateRuleSet,
    criterion: Criterion,
    ceiling = Infinity,
  ): CandidateRuleSet {
    let set = start;
    while (set.positives < this.problem.positiveCount) {
      // Later rules cover fewer, so they will cost at least as much for each positive as this one.
      const bitsPerPositive =
        (ceiling - set.ruleBits) / (this.problem.positiveCount - set.positives);
      const unbounded = criterion(set);
      const objective: Objective = (p, n, bits) =>
        this.problem.weight * bits > p * bitsPerPositive ? -Infinity : unbounded(p, n, bits);
      this.search(set, criterion, objective);
      const rule = this.pool.best(set, objective, 0);
      if (!rule) break;
      set = set.with(rule);
    }
    return set;
  }

  /** Searches again for each rule, now that the others are known (Cohen 1995). */
  private revise(start: CandidateRuleSet, criterion: Criterion): CandidateRuleSet {
    let set = start;
    for (const rule of start.rules.length > 1 ? start.rules : []) {
      if (!set.rules.includes(rule) || this.stopped) continue;
      const others = set.without(rule);
      this.pool.add(rule.conditions, others, criterion(others));
      this.search(others, criterion);
      set = this.pool.replace(set, rule, criterion);
    }
    return this.pool.exchange(criterion === exact ? set : this.cover(set, shortest), criterion);
  }

  private search(set: CandidateRuleSet, criterion: Criterion, objective = criterion(set)): void {
    const examples = set.uncovered;
    const question = `${CRITERIA.indexOf(criterion)} ${examples.hash()}`;
    if (this.stopped || this.answers.has(question)) return;
    const known = this.pool.best(set, objective, 0);
    const floor = known ? set.score(known, objective) : 0;
    const objectives = [objective, ...CRITERIA.map((each) => each(set))];
    const found = searchRules(
      this.space,
      { label: this.problem.label, examples, objectives, floor },
      this.effort,
    );
    found.forEach((conditions, at) => conditions && this.pool.add(conditions, set, objectives[at]));
    if (known ?? found[0]) this.answers.add(question);
  }
}
