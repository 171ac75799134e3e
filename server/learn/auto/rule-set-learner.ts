import type { Coverage } from '../coverage/coverage';
import type { Language } from '../coverage/language';
import { NEGATIVE } from '../task';
import { listNegatedParts } from './negated-parts';
import { weightOfRules } from './rule-sets/description-length';
import type { SearchPlan } from './effort';
import type { PricedLiteral } from './rule';
import { ClassProblem, type CandidateRuleSet } from './rule-sets/rule-set';
import { isConvincing, merit } from './rule-sets/criteria';
import { SetSearch } from './rule-sets/set-search';
import { SearchSpace } from './refinements/search-space';
import { deriveHints, withTheoryKept, type TheoryHints } from './theory/hints';
import { buildRefinementVocabulary, type Breadth } from './refinements/vocabulary';

/** A wider search must shorten the description by this share to call for a wider one still. */
const PROGRESS = 0.05;

/** Learns rule sets over one set of examples, searching harder until the rules are convincing. */
export class RuleSetLearner {
  private readonly spaces = new Map<Breadth, SearchSpace>();
  readonly weight: number;
  private readonly canBranch: boolean;
  private readonly hints: TheoryHints;
  private readonly firstReach: Breadth;

  constructor(
    readonly coverage: Coverage,
    private readonly language: Language,
    private readonly plan: SearchPlan,
  ) {
    this.hints = deriveHints(coverage);
    const negates = language.declared === 'modes' && plan.goesBeyondBias;
    this.firstReach = language.declared === 'nothing' ? 'wide' : negates ? 'negating' : 'declared';
    const space = this.space(this.firstReach);
    this.canBranch = space.root.own.branches.length > 0;
    this.weight = weightOfRules(space.prices(), this.canBranch ? language.declared : 'nothing');
  }

  estimate(problem: ClassProblem, reach = this.firstReach): CandidateRuleSet {
    return new SetSearch(problem, this.space(reach), {
      ...this.plan.levels[0]!,
      width: 2,
    }).greedy();
  }

  /**
   * Learns a rule set. `known` holds rules that did well on another sample, which are tried first.
   */
  learn(
    problem: ClassProblem,
    known: readonly (readonly PricedLiteral[])[] = [],
  ): CandidateRuleSet {
    const { levels, patienceSteps, wideningSteps } = this.plan;
    const { meter, task } = this.coverage;
    const begun = meter.steps;
    let reach = this.firstReach;
    let space = this.space(reach);
    const search = new SetSearch(problem, space, levels[0]!);
    const empty = problem.setOf([]);
    for (const body of [...known, ...this.hints.bodies.map(({ conditions }) => conditions)]) {
      if (body.length <= levels[0]!.maxConditions) search.consider(body, empty);
    }
    let best = search.run();
    const isSettled = () => meter.stopped !== undefined || isConvincing(best);
    const improves = (level: number) => {
      const before = merit(best);
      search.continueIn(space, levels[level]!);
      best = search.run(best);
      return merit(best) < before - PROGRESS * Math.abs(before);
    };
    const tryDenials = () => {
      const denying = reach === 'wide' && !isSettled() && this.denyingSpace(problem, best);
      if (!denying) return;
      space = denying;
      improves(0);
    };

    tryDenials();
    for (
      let level = 1, isImproving = false;
      level < levels.length && !isSettled() && this.canBranch;
      level++
    ) {
      if (meter.steps - begun > (isImproving ? wideningSteps : patienceSteps)) break;
      isImproving = improves(level);
    }
    if (
      this.plan.goesBeyondBias &&
      this.language.declared === 'predicates' &&
      best.errors > 0 &&
      !isSettled()
    ) {
      reach = 'wide';
      space = this.space(reach);
      if (improves(0) && levels.length > 1 && !isSettled() && meter.steps - begun <= wideningSteps)
        improves(1);
      tryDenials();
    }
    best = withTheoryKept(best, this.hints, levels[0]!.maxConditions);
    if (task.classes) return best;
    if (best.rules.length === 0) best = search.lastResort();
    // A rule without conditions says yes to everything, which is no answer.
    return best.rules.some(({ conditions }) => conditions.length === 0) ? empty : best;
  }

  /**
   * The widest search space with negated parts added, if the negative examples are easier to
   * describe than the positive ones.
   */
  private denyingSpace(
    { positives, negatives }: ClassProblem,
    best: CandidateRuleSet,
  ): SearchSpace | undefined {
    const { coverage } = this;
    if (coverage.task.classes || !this.canBranch) return undefined;
    const opposite = new ClassProblem(coverage, NEGATIVE, negatives, positives, this.weight);
    const described = this.estimate(opposite, 'wide');
    if (merit(described) >= merit(best)) return undefined;
    const denials = listNegatedParts(coverage, described.rules).map((denial) => [denial]);
    if (denials.length === 0) return undefined;
    return new SearchSpace(coverage, this.space('wide').vocabulary, [
      ...this.hints.tests,
      ...denials,
    ]);
  }

  private space(reach: Breadth): SearchSpace {
    const { coverage, language, spaces } = this;
    if (!spaces.has(reach))
      spaces.set(
        reach,
        new SearchSpace(
          coverage,
          buildRefinementVocabulary(coverage, language, reach),
          this.hints.tests,
        ),
      );
    return spaces.get(reach)!;
  }
}
