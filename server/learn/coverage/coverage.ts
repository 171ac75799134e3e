import { FactRelation } from '@/server/logic/facts/relation';
import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  getPredicate,
  splitPredicate,
  variable,
} from '@/server/logic/term';
import type { Callable, Clause, Term } from '@/server/logic/term';
import { substitute, listVariables } from '@/server/logic/terms';
import { ARITHMETIC_OPERATORS } from '@/server/model/conditions/goals';
import type { Comparison } from '@/server/model/conditions/condition';
import { LibraryGoals } from '../library-goals';
import { Meter } from '../meter';
import { isPositive, POSITIVE, withExamples, type LearningProblem } from '../task';
import { BitSet } from './bit-set';
import { GoalRunner } from './goal-runner';
import { count, countByConstants, extend, type ConstantCounts, type CoverageCounts } from './join';
import { independentParts, literalKey, renumbered, withConstants, type Literal } from './literal';
import { COMPARISONS, CallableRelation, type RelationSource } from './relation';
import { satisfied } from './satisfy';
import { LIST_SHAPE } from './shapes';
import { translateBody, toClause, toLiterals } from './translate';
import { collectExamples, gather, type Tuples } from './tuples';
import { ValueCodec } from './value-codec';

/** The cache of bit sets is emptied once it holds this many words, which take 128 MB. */
const REMEMBERED_WORDS = 32_000_000;

/** Finds which examples of one task a clause covers, for every learner. */
export class Coverage {
  /** The background with the theory. */
  readonly knowledge: Knowledge;
  readonly library: LibraryGoals;
  readonly values: ValueCodec;
  readonly all: BitSet;
  /** The positive and the negative examples. They have a meaning only in a yes-or-no task. */
  readonly positives: BitSet;
  readonly negatives: BitSet;
  /** For each argument of the target, its value in each example. */
  readonly head: readonly Int32Array[];
  private readonly caller: GoalRunner;
  private readonly relations: Map<string, CallableRelation>;
  private readonly parts = new Map<string, BitSet>();

  constructor(
    readonly task: LearningProblem,
    readonly meter = new Meter(),
    whole?: Coverage,
  ) {
    const { knowledge, theory, examples, target } = task;
    this.knowledge =
      whole?.knowledge ?? (theory.length > 0 ? knowledge.withClauses(theory) : knowledge);
    this.library = whole?.library ?? LibraryGoals.forTask(task);
    this.values = new ValueCodec(this.knowledge.constants);
    this.caller = whole?.caller ?? new GoalRunner(this.knowledge, this.values, meter);
    this.relations = whole?.relations ?? new Map<string, CallableRelation>();
    this.all = BitSet.full(examples.length);
    this.positives = new BitSet(examples.length);
    examples.forEach((example, at) => isPositive(example) && this.positives.add(at));
    this.negatives = this.positives.complement();
    this.head = Array.from({ length: splitPredicate(target).arity }, (_, position) =>
      Int32Array.from(examples, ({ instance }) =>
        this.values.id(getArguments(instance)[position]!),
      ),
    );
  }

  /**
   * The coverage of some of the examples, which are numbered anew. The same literals are valid in
   * both.
   */
  restrictedTo(examples: BitSet): Coverage {
    const chosen = Array.from(examples.members(), (example) => this.task.examples[example]!);
    return new Coverage(withExamples(this.task, chosen), this.meter, this);
  }

  /** By predicate, why a call to it raised an error or hit a limit. Such a call counts as failed. */
  get faults(): ReadonlyMap<string, string> {
    return this.caller.faults;
  }

  /** The relation of a predicate. That of the target holds for the positive examples. */
  relation(predicate: string): CallableRelation {
    return this.relationNamed(predicate, () => {
      const shape = [LIST_SHAPE, ...this.task.bias.shapes].find(
        ({ head }) => getPredicate(head) === predicate,
      );
      if (shape) return { ...templateSource(shape.body[0]!, listVariables(shape.head)), predicate };
      const { name, arity } = splitPredicate(predicate);
      const goal = (args: readonly Term[]) => callable(name, args);
      return {
        predicate,
        arity,
        goal,
        facts: this.factsOf(predicate),
        test: this.testFor(predicate),
      };
    });
  }

  /** The relation that compares two numbers in one of the ways that a condition can. */
  comparison(kind: Comparison): CallableRelation {
    return this.relation(`${ARITHMETIC_OPERATORS[kind]}/2`);
  }

  /** Any goal as a relation over some of its variables. The others are local to it. */
  goalRelation(goal: Term, parameters: readonly string[] = listVariables(goal)): CallableRelation {
    const name = `${parameters.join()}:${writeTerm(goal)}`;
    return this.relationNamed(name, () => templateSource(goal, parameters));
  }

  /** The tuples of the clause with an empty body: one for each example. */
  start(examples: BitSet = this.all): Tuples {
    const labelOf = (example: number) => this.task.examples[example]!.label;
    const example = examples.members().sort((a, b) => labelOf(b) - labelOf(a) || a - b);
    return {
      size: example.length,
      positiveSize: example.findLastIndex((each) => labelOf(each) >= POSITIVE) + 1,
      width: this.head.length,
      columns: this.head.map((column) => gather(column, example)),
      example,
    };
  }

  /** The tuples with one more literal. With a limit, undefined if there would be more than that. */
  extend(tuples: Tuples, literal: Literal): Tuples;
  extend(tuples: Tuples, literal: Literal, limit: number): Tuples | undefined;
  extend(tuples: Tuples, literal: Literal, limit?: number): Tuples | undefined {
    return extend(tuples, literal, this.meter, limit);
  }

  count(tuples: Tuples, literal: Literal): CoverageCounts {
    return count(tuples, literal, this.meter);
  }

  /**
   * The counts for every choice of constants at `positions`, where the literal has new variables.
   * Facts take one pass. Anything else is called once to find the constants, and again with each.
   */
  countByConstants(
    tuples: Tuples,
    literal: Literal,
    positions: readonly number[],
  ): ConstantCounts[] {
    const found = countByConstants(tuples, literal, positions, this.meter);
    if (literal.relation.facts) return found;
    return found.map(({ constants }) => ({
      constants,
      counts: this.count(tuples, withConstants(literal, positions, constants)),
    }));
  }

  /** The choices of constants at `positions` with which the literal holds for some tuple. */
  constants(tuples: Tuples, literal: Literal, positions: readonly number[]): (readonly number[])[] {
    return countByConstants(tuples, literal, positions, this.meter).map(
      ({ constants }) => constants,
    );
  }

  covered(tuples: Tuples): BitSet {
    return collectExamples(tuples, this.all.size);
  }

  /** The examples that a body covers. Its independent parts are each remembered. */
  coveredBy(body: readonly Literal[]): BitSet {
    let covered = this.all;
    for (const part of independentParts(body, this.head.length)) {
      const literals = renumbered(part, this.head.length);
      const key = literals.map(literalKey).join();
      if (this.parts.size * covered.words.length > REMEMBERED_WORDS) this.parts.clear();
      if (!this.parts.has(key))
        this.parts.set(key, satisfied(literals, this.head, this.all, this.meter));
      covered = covered.and(this.parts.get(key)!);
      this.meter.spend(covered.words.length);
    }
    return covered === this.all ? covered.copy() : covered;
  }

  /** The examples that any clause for the target covers. */
  covers(clause: Clause, examples: BitSet = this.all): BitSet {
    return this.coveredBy(translateBody(this, clause)).and(examples);
  }

  toClause(literals: readonly Literal[]): Clause {
    return toClause(this, literals);
  }

  /** `variables` numbers the bound variables from 0, and gains those that the goals bind. */
  toLiterals(goals: readonly Term[], variables: Map<string, number>): Literal[] {
    return toLiterals(this, goals, variables);
  }

  /** The head with a variable of its own for each argument. */
  openHead(nameOf: (position: number) => string): Callable {
    const args = this.head.map((_, position) => variable(nameOf(position)));
    return callable(splitPredicate(this.task.target).name, args);
  }

  private relationNamed(name: string, source: () => RelationSource): CallableRelation {
    if (!this.relations.has(name)) {
      this.relations.set(name, new CallableRelation(this.relations.size, source(), this.caller));
    }
    return this.relations.get(name)!;
  }

  private factsOf(predicate: string): FactRelation | undefined {
    if (predicate !== this.task.target) return this.knowledge.relation(predicate);
    const rows = this.positives.members();
    return new FactRelation(
      this.head.map((column) => gather(column, rows)),
      rows.length,
    );
  }

  private testFor(predicate: string): RelationSource['test'] {
    if (predicate === '==/2' || predicate === '=/2') return (left, right) => left === right;
    if (predicate === '\\==/2' || predicate === '\\=/2') return (left, right) => left !== right;
    const { values } = this;
    if (predicate === '=:=/2') return (left, right) => values.number(left) === values.number(right);
    if (predicate === '=\\=/2')
      return (left, right) => Math.abs(values.number(left) - values.number(right)) > 0;
    const holds = [...COMPARISONS].find(([name]) => predicate === `${name}/2`)?.[1];
    return holds && ((left, right) => holds(values.number(left), values.number(right)));
  }
}

function templateSource(template: Term, parameters: readonly string[]): RelationSource {
  const locals = listVariables(template).filter((name) => !parameters.includes(name));
  const apart = locals.map((name): [string, Term] => [name, variable(`Local${name}`)]);
  const goal = (args: readonly Term[]) =>
    substitute(
      template,
      new Map([...apart, ...parameters.map((name, at): [string, Term] => [name, args[at]!])]),
    );
  return { predicate: writeTerm(template), arity: parameters.length, goal };
}
