import {
  getArguments,
  compound,
  isCallable,
  getPredicate,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { walkCalls } from '@/server/logic/lint/goals';
import { equal, isAtom, isGround, renameClause, substitute } from '@/server/logic/terms';
import { containsCut } from '@/server/model/conditions/goals';
import type { TheoryStep } from '../foil/partial-clause';
import type { LearningProblem } from '../task';

/** The `goal` of a step that stands for something that the head of a clause demands. */
const HEAD = -1;

/** A goal, with the way down to it through the theory. */
export interface Subgoal {
  readonly term: Term;
  readonly path: readonly TheoryStep[];
}

/** The domain theory as FOCL sees it: which predicates may be unfolded, and into what. */
export class Theory {
  readonly clauses: readonly Clause[];
  private readonly definitions = new Map<string, number[]>();
  private readonly unfoldable = new Set<string>();
  private unfoldings = 0;

  constructor(
    { theory, bias, knowledge }: LearningProblem,
    /** The predicate that the theory is about. With several classes, its last argument is the class. */
    readonly concept: string,
  ) {
    this.clauses = theory;
    theory.forEach(({ head }, index) => {
      const definition = this.definitions.get(getPredicate(head));
      if (definition) definition.push(index);
      else this.definitions.set(getPredicate(head), [index]);
    });
    for (const [predicate, indexes] of this.definitions) {
      if (predicate === concept || bias.operational.includes(predicate) || knowledge.has(predicate))
        continue;
      const clauses = indexes.map((index) => theory[index]!);
      if (clauses.some((clause) => clause.body.length === 0 || clause.body.some(containsCut)))
        continue;
      const reached = this.reachedFrom(clauses.flatMap(({ body }) => body));
      if (!reached.has(predicate) && !reached.has(concept)) this.unfoldable.add(predicate);
    }
  }

  get predicates(): string[] {
    return [...this.definitions.keys()];
  }

  /** The indexes of a predicate's clauses. */
  definition(predicate: string): readonly number[] {
    return this.definitions.get(predicate) ?? [];
  }

  /**
   * Whether a goal stays as it is in a learned rule. Besides facts, that is so for built-ins,
   * negations, and definitions whose clauses mean nothing apart: those with a cut or recursion.
   */
  isOperational(goal: Term): boolean {
    return !isCallable(goal) || !this.unfoldable.has(getPredicate(goal));
  }

  private calledBy(goals: readonly Term[]): string[] {
    return [...walkCalls(goals)]
      .map(({ predicate }) => predicate)
      .filter((predicate) => this.definitions.has(predicate));
  }

  /** The theory's predicates that a proof of the goals may call. */
  reachedFrom(goals: readonly Term[]): Set<string> {
    const reached = new Set(this.calledBy(goals));
    for (const predicate of reached) {
      for (const index of this.definition(predicate)) {
        for (const next of this.calledBy(this.clauses[index]!.body)) reached.add(next);
      }
    }
    return reached;
  }

  /**
   * The body of one clause in place of a call of it, or nothing if the head cannot match.
   * The call's variables belong to the rule being learned and must not be bound, so a constant
   * or a repeated variable in the head becomes an equality.
   */
  unfold(call: Callable, path: Subgoal['path'], index: number): Subgoal[] | undefined {
    const copy = this.unfoldings++;
    const { head, body } = renameClause(this.clauses[index]!, (at) => `T${copy}_${at}`);
    const bindings = new Map<string, Term>();
    const equalities: Term[] = [];
    for (const [position, parameter] of getArguments(head).entries()) {
      const argument = getArguments(call)[position]!;
      if (parameter.kind === 'variable' && !bindings.has(parameter.name)) {
        bindings.set(parameter.name, argument);
      } else if (!isGround(parameter) || !isGround(argument)) {
        equalities.push(compound('=', [argument, parameter]));
      } else if (!equal(parameter, argument)) {
        return undefined;
      }
    }
    const subgoal = (term: Term, goal: number): Subgoal => ({
      term: substitute(term, bindings),
      path: [...path, { clause: index, goal }],
    });
    return [...equalities.map((term) => subgoal(term, HEAD)), ...body.map(subgoal)].filter(
      ({ term }) => !isAtom(term, '!'),
    );
  }
}
