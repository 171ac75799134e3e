/**
 * A rule's body as one SQL condition. A fact becomes EXISTS, and a rule is written out in place, so a rule
 * that only tests its arguments needs no table. No NULL is ever bound: a row with one is no fact.
 * So the condition is never NULL either, and negation means what it does in Prolog.
 */
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  type Callable,
  type Clause,
  compound,
  isCallable,
  getPredicate,
  type Term,
} from '@/server/logic/term';
import { listItems, type Substitution, listVariables } from '@/server/logic/terms';
import type { Comparison, Condition, Link } from '@/server/model/conditions/condition';
import {
  listAlternatives,
  negate,
  readComparison,
  readIfThenElse,
  readNegation,
} from '@/server/model/conditions/goals';
import { listColumns } from '@/server/model/conditions/subjects';
import { getSchema } from '@/server/model/schema/get-schema';
import { findColumn, type Schema } from '@/server/model/schema/schema';
import { isReferringGoal } from '@/server/runtime/refer';
import { SQL_OPERATORS } from './arithmetic';
import { SqlBindings } from './bindings';
import { ConditionWriter, type Joined, some, type SqlRows } from './conditions';
import { type Step, Steps } from './steps';
import { and, FALSE, not, or, TRUE, untranslatable } from './syntax';
import type { FactTable, FactTables } from './tables';
import { isNumeric, type SqlValue } from './values';

const MOST_GOALS = 20_000;
const DEEPEST = 400;

export class Translator implements SqlRows<Term> {
  readonly bindings = new SqlBindings();
  readonly schema: Schema;
  private readonly steps: Steps;
  private aliases = 0;
  private goals = 0;
  private depth = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly tables: FactTables,
  ) {
    this.schema = getSchema(knowledge);
    this.steps = new Steps(knowledge, this.schema);
  }

  /** Whether the clause proves the goal, and then the rest holds. */
  clause(clause: Clause, args: readonly Term[], rest: readonly Term[] = []): string {
    const { args: own, body } = this.steps.open(clause);
    return this.unifying(own.slice(0, args.length), args, [...body, ...rest]);
  }

  follow(row: Term, { column, direction }: Link): Joined<Term> {
    const { from, cells } = this.addTable(this.tables.of(`${column}/2`)!);
    const [near, far] = direction === 'to' ? cells : cells.toReversed();
    return { from, where: [this.unifying([near!], [row], []), this.isPresent(far!)], found: far! };
  }

  read(row: Term, column: string): Joined<SqlValue> {
    const { from, where, found } = this.follow(row, { column, direction: 'to' });
    return { from, where: where.slice(0, 1), found: this.bindings.toSql(found) };
  }

  holds(conditions: readonly Condition[], variables: Substitution): string {
    return this.all(this.steps.write(conditions, variables));
  }

  isKind(predicate: string, value: SqlValue): string {
    return this.all([compound(predicate, [this.bindings.bind(value)])]);
  }

  private isBound(term: Term): boolean {
    return this.bindings.listUnbound(term).length === 0;
  }

  /** Whether a condition reads only stored or calculated columns, of rows that are known by now. */
  private isDirect({ condition, variables }: Step): boolean {
    if (condition.kind !== 'test') return condition.kind !== 'goal';
    const isStored = (column: string): boolean => {
      const formula = findColumn(this.schema, column)?.column.formula;
      if (formula) return listColumns([formula]).every(isStored);
      return this.tables.of(`${column}/2`) !== undefined;
    };
    return (
      [...variables.values()].every((row) => this.isBound(row)) &&
      listColumns([condition]).every(isStored)
    );
  }

  private compareNumbers(kind: Comparison, left: Term, right: Term): string {
    const [first, second] = [left, right].map((side) => this.bindings.toNumber(side).sql);
    return `coalesce(${first} ${SQL_OPERATORS[kind]} ${second}, FALSE)`;
  }

  private isPresent(cell: Term): string {
    return `${this.bindings.toSql(cell).sql} IS NOT NULL`;
  }

  private all(goals: readonly Term[]): string {
    const [goal, ...rest] = goals;
    if (!goal) return TRUE;
    if (!isCallable(goal)) throw untranslatable('it calls a goal that is known only when it runs');
    if (++this.goals > MOST_GOALS || ++this.depth > DEEPEST)
      throw untranslatable('its rules, written out, are too long');
    // A goal that binds nothing for the rest stands beside it, which keeps the SQL flat and short.
    const later = new Set(listVariables(rest));
    const alone =
      rest.length > 0 && this.bindings.listUnbound(goal).every((name) => !later.has(name));
    const sql = alone ? and(this.one(goal, []), this.all(rest)) : this.one(goal, rest);
    if (sql.length > LIMITS.sqlLength) throw untranslatable('its rules, written out, are too long');
    this.depth--;
    return sql;
  }

  private one(goal: Callable, rest: Term[]): string {
    const step = this.steps.read(goal);
    if (step) {
      // Goals remain here only if this condition binds a variable that they need.
      if (rest.length > 0 || !this.isDirect(step))
        return this.all([...this.steps.expand(step), ...rest]);
      return new ConditionWriter(this).write(step.condition, step.variables);
    }
    const predicate = getPredicate(goal);
    const table = this.tables.of(predicate);
    if (table) return this.fact(table, getArguments(goal), rest);
    if (!this.knowledge.has(predicate))
      return this.control(goal, rest) ?? and(this.test(goal), this.all(rest));
    if (analyseDependencies(this.knowledge).isRecursive(predicate))
      throw untranslatable(`${writePredicate(predicate)} is recursive`);
    const clauses = [...this.knowledge.clauses(predicate)];
    if (!this.knowledge.definition(predicate)?.ordered)
      return or(clauses.map((clause) => this.clause(clause, getArguments(goal), rest)));
    const subjects = getArguments(goal).slice(0, -1);
    const earlierFail = clauses.map((clause) => not(this.clause(clause, subjects)));
    return or(
      clauses.map((clause, at) =>
        and(...earlierFail.slice(0, at), this.clause(clause, getArguments(goal), rest)),
      ),
    );
  }

  private addTable({ name, columns }: FactTable) {
    const alias = `t${++this.aliases}`;
    const cells = columns.map((column) =>
      this.bindings.bind({ sql: `${alias}.${column.name}`, type: column.type }),
    );
    return { from: [`${name} ${alias}`], cells };
  }

  private fact(table: FactTable, args: readonly Term[], rest: Term[]): string {
    const { from, cells } = this.addTable(table);
    const fetched = cells.filter((_, at) => !this.isBound(args[at]!));
    const where = [
      ...fetched.map((cell) => this.isPresent(cell)),
      this.unifying(cells, args, rest),
    ];
    return some({ from, where, found: undefined }, TRUE);
  }

  private control(goal: Callable, rest: Term[]): string | undefined {
    const branch = readIfThenElse(goal);
    if (branch) return this.choice(branch.when, branch.then, branch.otherwise, rest);
    const alternatives = listAlternatives(goal);
    if (alternatives.length > 1) return or(alternatives.map((one) => this.all([one, ...rest])));
    const [first, second] = getArguments(goal) as readonly [Term, Term];
    switch (getPredicate(goal)) {
      case ',/2':
        return this.all([first, second, ...rest]);
      case 'once/1':
        return this.choice(first, undefined, undefined, rest);
      case '=/2':
        return this.unifying([first], [second], rest);
      case 'is/2': {
        const value = this.bindings.toNumber(second);
        return and(
          `${value.sql} IS NOT NULL`,
          this.unifying([first], [this.bindings.bind(value)], rest),
        );
      }
      case 'member/2':
      case 'memberchk/2': {
        const items = listItems(second);
        if (!items || (goal.name === 'memberchk' && this.bindings.listUnbound(first).length > 0))
          return undefined;
        return or(items.map((item) => this.unifying([first], [item], rest)));
      }
    }
    return undefined;
  }

  /** Prolog commits to a test's first solution, and rows have no order, so the test may bind nothing. */
  private choice(
    test: Term,
    then: Term | undefined,
    otherwise: Term | undefined,
    rest: Term[],
  ): string {
    const after = [...(then ? [then] : []), ...rest];
    const used = new Set(listVariables(after));
    const holds = this.all([test]);
    if (holds !== FALSE && this.bindings.listUnbound(test).some((name) => used.has(name))) {
      throw untranslatable(
        `it depends on which solution of ${writeTerm(test, { maxLength: 60 })} comes first`,
      );
    }
    return or([
      holds === FALSE ? FALSE : and(holds, this.all(after)),
      holds === TRUE || !otherwise ? FALSE : and(not(holds), this.all([otherwise, ...rest])),
    ]);
  }

  private test(goal: Callable): string {
    const predicate = getPredicate(goal);
    const [first, second, third] = getArguments(goal) as readonly [Term, Term, Term];
    const comparison = readComparison(goal);
    if (comparison?.isArithmetic) return this.compareNumbers(comparison.comparison, first, second);
    const denied = readNegation(goal);
    if (denied) return not(this.all([denied]));
    const known = this.isBound(goal);
    switch (predicate) {
      case 'true/0':
        return TRUE;
      case 'fail/0':
      case 'false/0':
        return FALSE;
      case 'forall/2':
        return not(this.all([first, negate(second)]));
      case '\\=/2':
        return not(this.unifying([first], [second], []));
      case 'var/1':
      case 'nonvar/1':
        return (first.kind === 'variable' && !known) === (predicate === 'var/1') ? TRUE : FALSE;
      case 'number/1':
        return known ? this.hasSort(first, 'number') : FALSE;
      case 'atom/1':
        return known ? this.hasSort(first, 'string') : FALSE;
    }
    if (known && predicate === '==/2') return this.unifying([first], [second], []);
    if (known && (predicate === '\\==/2' || predicate === 'dif/2'))
      return not(this.unifying([first], [second], []));
    if (known && predicate === 'between/3')
      return and(
        this.compareNumbers('at-most', first, third),
        this.compareNumbers('at-most', third, second),
      );
    if (isReferringGoal(goal))
      throw untranslatable('it depends on another concept that refers cases to a person');
    throw untranslatable(
      predicate === '!/0'
        ? 'a rule has a cut'
        : `it calls ${writePredicate(predicate)} in a way that has no translation`,
    );
  }

  private hasSort(term: Term, sort: 'number' | 'string'): string {
    const { sql, type } = this.bindings.toSql(term);
    if (type === 'jsonb') return `jsonb_typeof(${sql}) = '${sort}'`;
    return isNumeric(type) === (sort === 'number') ? TRUE : FALSE;
  }

  private unifying(lefts: readonly Term[], rights: readonly Term[], rest: readonly Term[]): string {
    const unified = this.bindings.unify(
      lefts.flatMap((left, at) => [left, rights[at]!]),
      [...rest],
    );
    return unified && !unified.tests.includes(FALSE)
      ? and(...unified.tests, this.all(unified.rest))
      : FALSE;
  }
}
