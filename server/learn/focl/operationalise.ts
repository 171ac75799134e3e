/**
 * Unfolds a call of the theory into operational literals (Pazzani, Brunk and Silverstein 1991,
 * table 2).
 */
import { isCallable, getPredicate } from '@/server/logic/term';
import { walkCalls } from '@/server/logic/lint/goals';
import { findDependentPredicates } from '../dependencies';
import { conjoin, type PartialClause } from '../foil/partial-clause';
import { GAIN_TOLERANCE } from '../foil/information';
import type { FoilSearch } from '../foil/search';
import { translateSubgoals, scoreConjunction, nameVariables, type Merit } from './conjunction';
import type { Subgoal, Theory } from './theory';

/** A theory whose rules each call the next twice would unfold to a clause of any length. */
const MOST_CONDITIONS = 100;

export class Operationaliser {
  /** The target, and whatever calls it. */
  private readonly recursive: ReadonlySet<string>;

  constructor(
    private readonly search: FoilSearch,
    private readonly theory: Theory,
    private readonly unfoldsFully: boolean,
  ) {
    this.recursive = findDependentPredicates(search.coverage.knowledge, theory.concept);
  }

  /** The partial clause with the operational literals of the call's best proof tree, if it has one. */
  operationalise(
    call: Subgoal,
    partial: PartialClause,
    variables = nameVariables(partial.variables.length),
  ): PartialClause | undefined {
    const body = this.bestClause(call, partial, variables);
    let longer = body && partial;
    for (const subgoal of body ?? []) {
      if (!longer || longer.conditions.length >= MOST_CONDITIONS) return undefined;
      longer =
        this.theory.isOperational(subgoal.term) || !this.unfoldsFully
          ? conjoin(this.search, longer, translateSubgoals(this.search, [subgoal], variables))
          : this.operationalise(subgoal, longer, variables);
    }
    return longer;
  }

  /** Once no negative tuple is left every gain is zero, and the most positive ones decide. */
  private bestClause(
    { term, path }: Subgoal,
    partial: PartialClause,
    variables: Map<string, number>,
  ): Subgoal[] | undefined {
    if (!isCallable(term)) return undefined;
    const { search, theory } = this;
    const bodies = theory
      .definition(getPredicate(term))
      .map((index) => theory.unfold(term, path, index))
      .filter((body) => body !== undefined)
      .filter((body) => body.every((subgoal) => this.isSafe(subgoal)));
    let best: { body: Subgoal[]; merit: Merit } | undefined;
    for (const body of bodies) {
      const conditions = translateSubgoals(search, body, new Map(variables));
      if (!search.terminatesWith([...partial.conditions, ...conditions])) continue;
      if (bodies.length === 1) return body;
      const merit = scoreConjunction(search, partial.tuples, conditions);
      if (merit.positives > 0 && (!best || isBetter(merit, best.merit))) best = { body, merit };
    }
    return best?.body;
  }

  /** Only a plain call of the target can be shown to end. */
  private isSafe({ term }: Subgoal): boolean {
    if (isCallable(term) && getPredicate(term) === this.search.task.target) return true;
    return [...walkCalls([term])].every(({ predicate }) => !this.recursive.has(predicate));
  }
}

function isBetter(one: Merit, other: Merit): boolean {
  const isTie = Math.abs(one.gain - other.gain) <= GAIN_TOLERANCE;
  return isTie ? one.positives > other.positives : one.gain > other.gain;
}
