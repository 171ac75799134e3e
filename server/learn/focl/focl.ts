/** FOCL (Pazzani, Brunk and Silverstein 1991, section 3): FOIL, with a theory to draw on. */
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  isCallable,
  getPredicate,
  type Callable,
  type Constant,
} from '@/server/logic/term';
import { listVariables } from '@/server/logic/terms';
import type { Mode } from '../bias';
import { LiteralSelector } from '../foil/literal-selector';
import type { FoilLiteral } from '../foil/partial-clause';
import { learnDefinition } from '../foil/foil';
import { GAIN_TOLERANCE, literalBits } from '../foil/information';
import { offerForms, offerLiterals } from '../foil/literals';
import type { FoilSearch } from '../foil/search';
import type { LiteralTemplate } from '../foil/vocabulary';
import {
  toGoal,
  translateSubgoals,
  scoreConjunction,
  nameVariables,
  variableName,
} from './conjunction';
import { DELETIONS, type Deletion } from './deletion';
import { Operationaliser } from './operationalise';
import type { FoclSettings } from './settings';
import type { Subgoal, Theory } from './theory';

/** The most calls within the goal concept that are tried on their own. */
const MOST_SUBGOALS = 200;

export class Focl {
  private readonly operationaliser: Operationaliser;
  private readonly goalConcept: Subgoal & { readonly term: Callable };
  /** The calls that the goal concept leads to and that are about the head's variables alone. */
  private readonly subgoals: readonly Subgoal[];
  /** The predicates of the theory that are tried in every variabilisation. */
  private readonly intensional: readonly LiteralTemplate[];

  /** `conclusion` is the class that is being learned, when there are several. */
  constructor(
    private readonly search: FoilSearch,
    private readonly theory: Theory,
    private readonly settings: FoclSettings,
    conclusion?: Constant,
    private readonly deletion: Deletion = DELETIONS[settings.deletion],
  ) {
    this.operationaliser = new Operationaliser(search, theory, settings.operationalise);
    const head = search.coverage.openHead(variableName);
    const term = conclusion ? callable(head.name, [...getArguments(head), conclusion]) : head;
    this.goalConcept = { term, path: [] };
    this.subgoals = this.findSubgoals();
    this.intensional = this.findIntensionalForms();
  }

  learnDefinition(): (readonly FoilLiteral[])[] {
    if (this.theory.clauses.length === 0) return learnDefinition(this.search);
    return learnDefinition(this.search, (selector) => {
      if (this.settings.mode === 'theory') this.offerGoalConcept(selector);
      if (!selector.best) this.offerAll(selector);
    });
  }

  /** Theory mode: if the goal concept has any gain, nothing else is looked at (section 3.3). */
  private offerGoalConcept(selector: LiteralSelector): void {
    const { search, theory, goalConcept } = this;
    if (theory.definition(theory.concept).length === 0) return;
    const args = [...search.coverage.head.keys()];
    const relation = search.coverage.goalRelation(goalConcept.term, args.map(variableName));
    const { gain } = scoreConjunction(search, selector.partial.tuples, [
      { relation, args, negated: false },
    ]);
    if (gain > GAIN_TOLERANCE) this.offerOperationalised(selector, goalConcept);
  }

  /** The theory's offers come first, so that it wins ties. */
  private offerAll(selector: LiteralSelector): void {
    const { search, theory, settings } = this;
    const { partial } = selector;
    this.offerOperationalised(selector, this.goalConcept);
    for (const subgoal of this.subgoals) {
      const call = translateSubgoals(search, [subgoal], nameVariables(partial.variables.length));
      const { gain } = scoreConjunction(search, partial.tuples, call);
      if (gain <= GAIN_TOLERANCE) continue;
      if (settings.operationalise) this.offerOperationalised(selector, subgoal);
      else selector.offer(this.priced(call), gain);
    }

    const heat = new LiteralSelector(search, partial, selector.takesWeak);
    offerForms(heat, this.intensional);
    const winner = heat.best ?? [];
    const call =
      winner.length === 1 && !winner[0]!.negated ? toGoal(search, winner[0]!) : undefined;
    if (call && settings.operationalise && !theory.isOperational(call)) {
      this.offerOperationalised(selector, { term: call, path: [] }, winner[0]!.bits);
    } else {
      selector.offer(winner, heat.bestGain);
    }

    offerLiterals(selector);
  }

  private offerOperationalised(selector: LiteralSelector, call: Subgoal, bits?: number): void {
    const { search } = this;
    const { partial } = selector;
    const unfolded = this.operationaliser.operationalise(call, partial);
    if (!unfolded) return;
    const whole = unfolded.conditions.slice(partial.conditions.length);
    const { conditions, merit } = this.deletion(search, partial.tuples, {
      conditions: whole,
      merit: scoreConjunction(search, partial.tuples, whole),
    });
    selector.offer(this.priced(conditions, bits), merit.gain);
  }

  /** A reader who has the theory needs only to be told which part of it is meant. */
  private priced(
    conditions: readonly FoilLiteral[],
    bits = literalBits(1, this.theory.clauses.length),
  ): FoilLiteral[] {
    const fixed = this.settings.deletion === 'none';
    return conditions.map((each, index) => ({ ...each, bits: index === 0 ? bits : 0, fixed }));
  }

  private findSubgoals(): Subgoal[] {
    const { theory, goalConcept } = this;
    const head = listVariables(goalConcept.term);
    const found = new Map<string, Subgoal>([['', goalConcept]]);
    for (const { term, path } of found.values()) {
      if (!isCallable(term)) continue;
      for (const index of theory.definition(getPredicate(term))) {
        for (const subgoal of theory.unfold(term, path, index) ?? []) {
          const isAboutHead = listVariables(subgoal.term).every((name) => head.includes(name));
          const key = writeTerm(subgoal.term);
          if (theory.isOperational(subgoal.term) || !isAboutHead || found.has(key)) continue;
          if (found.size <= MOST_SUBGOALS) found.set(key, subgoal);
        }
      }
    }
    return [...found.values()].slice(1);
  }

  /**
   * The search grows exponentially with the widest predicate (section 3.2). Where the theory
   * calls a predicate wider than any of the background, that shows how it is meant, and it is left
   * to `subgoals`. One that nothing calls can only be found by search, and may be a little wider.
   */
  private findIntensionalForms(): LiteralTemplate[] {
    const { search, theory, settings } = this;
    const widest = Math.max(1, ...search.vocabulary.forms.map(({ args }) => args.length));
    const called = theory.reachedFrom(theory.clauses.flatMap(({ body }) => body));
    const isNarrow = ({ predicate, args }: Mode) =>
      args.length <= widest + (called.has(predicate) ? 0 : 1);
    return search.language.theoryModes
      .filter((mode) => mode.predicate !== theory.concept)
      .filter((mode) => settings.variabilisations === 'all' || isNarrow(mode))
      .flatMap((mode) => search.vocabulary.formsOf(mode));
  }
}
