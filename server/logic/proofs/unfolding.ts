/** Replays a proof on general terms, clause by clause (Kedar-Cabelli and McCarty 1987). */
import type { Knowledge } from '../knowledge';
import {
  hasCut,
  negation,
  parseClause,
  type CallGoal,
  type Goal,
  type ParsedClause,
} from '../knowledge/body';
import { analyseDependencies } from '../knowledge/dependencies';
import type { SourceRule } from '../knowledge/source';
import { callsBuiltIn, COMPARISONS, groundedByBuiltIn, LOGICAL } from '../knowledge/traits';
import { holds } from '../solve';
import {
  getArguments,
  callable,
  compound,
  EMPTY_LIST,
  isCallable,
  getPredicate,
  variable,
  type Callable,
  type Term,
} from '../term';
import { argsIf, conjunction, countVariables, match, substitute } from '../terms';
import type { Recursion } from '../trampoline';
import {
  conditionsToCut,
  earlierCommitters,
  hasCutInBranch,
  isDeterminate,
  splitAtCuts,
  listVisibleTerms,
} from './commitments';
import { GeneralTerms } from './general-terms';
import type { Proof } from './proof';

/** A step of the general proof, before the bindings are applied. */
export interface UnfoldedStep {
  readonly kind: Proof['kind'];
  readonly goal: Term;
  readonly rule?: SourceRule;
  readonly children: UnfoldedStep[];
  /** Says that an earlier clause did not commit: not all of these equations and conditions hold. */
  readonly guard?: {
    readonly equations: readonly [Term, Term][];
    readonly conditions: readonly Term[];
  };
}

/** One use of a clause, and how far its part of the proof has been read. */
interface Instance {
  readonly proof: Proof;
  readonly draft: UnfoldedStep;
  readonly rename: (term: Term) => Term;
  readonly occurrences: ReadonlyMap<string, number>;
  child: number;
  branch: number;
}

/** The steps allowed for checking that a guard leaves the example covered. */
const GUARD_STEPS = 100_000;

export class ProofUnfolder {
  readonly terms = new GeneralTerms();
  /** General terms with what they were in the proof. */
  readonly instances: [general: Term, specific: Term][] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly isOperational: (predicate: string) => boolean,
  ) {}

  /** Replaces `goal` with the body of the clause that proved it. */
  *unfold(goal: Callable, proof: Proof, into: UnfoldedStep[]): Recursion {
    const definition = this.knowledge.definition(getPredicate(goal));
    const clause = this.clauseOf(proof);
    const draft: UnfoldedStep = { kind: 'rule', goal, rule: proof.rule, children: [] };
    into.push(draft);
    this.instances.push([goal, proof.goal]);
    for (const earlier of definition ? earlierCommitters(definition, proof) : []) {
      this.guard(goal, proof, earlier, draft);
    }
    const rename = this.terms.renamer();
    const occurrences = countVariables([clause.head, ...clause.goals.map((one) => one.term)]);
    const instance = { proof, draft, rename, occurrences, child: 0, branch: 0 };
    this.equate(goal, rename(clause.head), draft);
    if (hasCutInBranch(clause.goals)) {
      // Only the root of the proof gets here. Its body is kept as it is, because no single path
      // through it has the same meaning.
      yield this.skip(clause.goals, instance);
      for (const one of clause.goals) this.condition('builtin', rename(one.term), draft, true);
      return;
    }
    const runs = splitAtCuts(clause.goals);
    for (const run of runs.slice(0, -1)) yield this.firstSolution(run, instance);
    yield this.sequence(runs.at(-1)!, instance);
  }

  private clauseOf({ rule, goal }: Proof): ParsedClause {
    if (!rule) return { head: goal as Callable, goals: [] };
    return parseClause(rule, this.knowledge.definition(getPredicate(rule.head))?.ordered);
  }

  private *sequence(goals: readonly Goal[], instance: Instance): Recursion {
    const { proof, draft, rename } = instance;
    for (const goal of goals) {
      if (goal.kind === 'call') yield this.call(goal, instance);
      else if (goal.kind === 'or') {
        yield this.sequence(
          proof.branches![instance.branch++] === 0 ? goal.left : goal.right,
          instance,
        );
      } else if (goal.kind !== 'if') {
        const general = rename(goal.term);
        this.condition(this.nextChild(general, instance).kind, general, draft, true);
      } else if (proof.branches![instance.branch++] === 0) {
        if (hasCut(goal.condition))
          yield this.enclose(goal.soft ? 'call' : 'once', goal.condition, instance);
        else if (goal.soft) yield this.sequence(goal.condition, instance);
        else yield this.firstSolution(goal.condition, instance);
        yield this.sequence(goal.then, instance);
      } else {
        const general = rename(negation(goal.test));
        this.condition(this.nextChild(general, instance).kind, general, draft, true);
        yield this.sequence(goal.otherwise, instance);
      }
    }
  }

  /**
   * Unfolds goals of which only the first solution counts. That matters only if they bind a
   * variable that is used elsewhere.
   */
  private *firstSolution(goals: readonly Goal[], instance: Instance): Recursion {
    const open = goals.findIndex((goal) => !isDeterminate(this.knowledge, goal));
    yield this.sequence(open < 0 ? goals : goals.slice(0, open), instance);
    if (open < 0) return;
    const rest = goals.slice(open);
    const givesValue = [...countVariables(rest.map((goal) => goal.term))].some(
      ([name, count]) =>
        count !== instance.occurrences.get(name) &&
        !this.terms.isKnown(instance.rename(variable(name))),
    );
    yield givesValue ? this.enclose('once', rest, instance) : this.sequence(rest, instance);
  }

  private *enclose(name: string, goals: readonly Goal[], instance: Instance): Recursion {
    yield this.skip(goals, instance);
    const general = instance.rename(compound(name, [conjunction(listVisibleTerms(goals))]));
    this.condition('builtin', general, instance.draft, true);
  }

  /** Reads past the proofs of goals that stay as they are written. */
  private *skip(goals: readonly Goal[], instance: Instance): Recursion {
    for (const goal of goals) {
      if (goal.kind !== 'or' && goal.kind !== 'if') {
        if (goal.kind !== 'cut' && listVisibleTerms([goal]).length > 0)
          this.nextChild(instance.rename(goal.term), instance);
        continue;
      }
      const isLeft = instance.proof.branches![instance.branch++] === 0;
      if (goal.kind === 'or') yield this.skip(isLeft ? goal.left : goal.right, instance);
      else if (isLeft) yield this.skip([...goal.condition, ...goal.then], instance);
      else {
        instance.child++;
        yield this.skip(goal.otherwise, instance);
      }
    }
  }

  private nextChild(general: Term, instance: Instance): Proof {
    const child = instance.proof.children[instance.child++]!;
    this.instances.push([general, child.goal]);
    return child;
  }

  private *call(call: CallGoal, instance: Instance): Recursion {
    const { knowledge, terms } = this;
    const { draft } = instance;
    const written = instance.rename(call.term) as Callable;
    const sides = argsIf(written, '=', 2);
    if (call.hidden) return sides && this.equate(...sides, draft);
    const goal = callsBuiltIn(knowledge, call) ? this.calledBy(written) : written;
    const child = this.nextChild(goal, instance);
    const predicate = getPredicate(goal);
    if (sides) this.equate(...sides, draft);
    else if (callsBuiltIn(knowledge, { ...call, term: goal })) this.builtIn(goal, draft);
    else if (this.isOperational(predicate) || hasCutInBranch(this.clauseOf(child).goals)) {
      const dependencies = analyseDependencies(knowledge);
      this.condition('fact', goal, draft, !dependencies.isLogical(predicate));
      if (dependencies.grounds(predicate)) terms.markKnown(goal);
    } else yield this.unfold(goal, child, draft.children);
  }

  /** The goal that `call/N` or `phrase` calls, where the rule itself says which. */
  private calledBy(goal: Callable): Callable {
    const [first, ...extra] = getArguments(goal);
    const closure = first && this.terms.follow(first);
    if (!closure || !isCallable(closure) || !['call', 'phrase'].includes(goal.name)) return goal;
    if (goal.name === 'phrase' && extra.length === 1) extra.push(EMPTY_LIST);
    const called = callable(closure.name, [...getArguments(closure), ...extra]);
    return this.knowledge.defines(getPredicate(called)) ? called : goal;
  }

  private builtIn(goal: Callable, draft: UnfoldedStep): void {
    const { terms } = this;
    const predicate = getPredicate(goal);
    this.condition('builtin', goal, draft, !LOGICAL.has(predicate) && !COMPARISONS.has(predicate));
    if (groundedByBuiltIn(goal, (term) => terms.isKnown(term)).length > 0) terms.markKnown(goal);
  }

  private condition(
    kind: Proof['kind'],
    goal: Term,
    parent: UnfoldedStep,
    sensitive: boolean,
  ): void {
    parent.children.push({ kind, goal, children: [] });
    this.terms.use(goal, sensitive);
  }

  private equate(left: Term, right: Term, draft: UnfoldedStep): void {
    const equations = this.terms.unify(left, right);
    if (!equations) throw new Error('A proof does not fit its own clauses.');
    for (const equation of equations) this.builtIn(compound('=', equation), draft);
  }

  /**
   * Adds a guard which says that an earlier clause does not commit. In `size(X, big) :- ..., !.`
   * the class is an output, so it is more useful to say that the conditions fail than that `big`
   * was not asked for. That guard is stronger and therefore sound, and it is used where the example
   * still passes it.
   */
  private guard(goal: Callable, proof: Proof, earlier: ParsedClause, draft: UnfoldedStep): void {
    const { terms } = this;
    const older = terms.names.length;
    const rename = terms.renamer();
    const head = rename(earlier.head);
    const conditions = conditionsToCut(earlier.goals).map(rename);
    const own = new Set(terms.names.slice(older));
    let equations = terms.unify(goal, head, (name) => own.has(name));
    if (!equations) return;

    const tested = terms.variablesOf(conjunction(conditions));
    const last = getArguments(goal)
      .slice(-1)
      .flatMap((one) => terms.variablesOf(one));
    const isUntested = (term: Term) =>
      terms.variablesOf(term).every((name) => !tested.includes(name));
    const isOutput = (term: Term) =>
      !terms.isKnown(term) || terms.variablesOf(term).every((name) => last.includes(name));
    const isDroppable = (a: Term, b: Term) =>
      a.kind === 'variable' && isOutput(a) && isUntested(a) && (terms.isKnown(b) || isUntested(b));
    const fewer = equations.filter(([a, b]) => !isDroppable(a, b) && !isDroppable(b, a));
    const guardOf = (kept: readonly [Term, Term][]) =>
      negation(conjunction([...kept.map((pair) => compound('=', pair)), ...conditions]));
    if (fewer.length < equations.length && this.holdsInExample(guardOf(fewer), goal, proof))
      equations = fewer;

    const general = guardOf(equations);
    draft.children.push({
      kind: 'negation',
      goal: general,
      children: [],
      guard: { equations, conditions },
    });
    terms.use(general, true);
  }

  private holdsInExample(condition: Term, goal: Term, proof: Proof): boolean {
    const { terms, knowledge } = this;
    const values = match(terms.resolve(goal), proof.goal);
    if (!values) return false;
    const guarded = compound('catch', [
      substitute(terms.resolve(condition), values),
      variable('_'),
      callable('fail', []),
    ]);
    return holds(knowledge, guarded, { budget: GUARD_STEPS, shortcuts: false }) === 'yes';
  }
}
