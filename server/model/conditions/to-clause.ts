/**
 * Writes conditions as a clause. The goals call only columns and reserved built-ins, so nothing
 * that a team defines can change what they mean.
 */
import {
  atom,
  compound,
  integer,
  list,
  variable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { conjunction, substitute } from '@/server/logic/terms';
import { OPERATIONS } from '../formulas/operations';
import type { Schema } from '../schema/schema';
import type {
  ChoiceSubject,
  Comparison,
  Condition,
  ConditionRule,
  FormulaSubject,
  Link,
  Operand,
  Subject,
  SummarySubject,
  TestCondition,
} from './condition';
import { disjunction, isNumber, negate, writeComparison, writeIfThenElse } from './goals';
import { toPlainTest } from './plain-tests';
import {
  columnSubject,
  getOperandType,
  getOrder,
  hasManyValues,
  isNumeric,
  isSubject,
  makeKey,
  readExistence,
  testCondition,
} from './subjects';
import { VariableNames } from './variable-names';
import { compareTerms, writeTest } from './write-tests';

export function toClause(rule: ConditionRule, schema: Schema): Clause {
  const names = new VariableNames(rule);
  const body = new BodyWriter(schema, names).write(rule.conditions);
  return names.hideUnused({ head: rule.head, body });
}

/** The clause `predicate(Row, Value)` of a calculated column. It fails where the value is missing. */
export function toColumnClause(
  predicate: string,
  row: string,
  formula: Subject,
  schema: Schema,
): Clause {
  const conditions = [testCondition(formula, { kind: 'present' })];
  const names = new VariableNames({ head: compound(predicate, [variable(row)]), conditions });
  const writer = new BodyWriter(schema, names);
  const value = writer.writeValue(formula);
  return { head: compound(predicate, [variable(row), value]), body: writer.goals };
}

/** Whether the condition's goals succeed at most once, so that a summary takes each row once. */
export function holdsAtMostOnce(condition: Condition, schema: Schema): boolean {
  if (condition.kind !== 'test')
    return condition.kind === 'not' || (condition.kind === 'at-least' && condition.count > 1);
  const { subject, test } = condition;
  if (readExistence(condition)?.exists || test.kind === 'is-a') return false;
  if (test.kind === 'one-of' && getOperandType(subject, schema) === 'date') return false;
  if (test.kind === 'one-of') {
    const keys = test.values.map((one) => (isNumber(one) ? Number(one.value) : makeKey(one)));
    if (new Set(keys).size < keys.length) return false;
  }
  return test.kind === 'missing' || !hasManyValues(subject, schema);
}

/** Writes one conjunction. It fetches each value once, however many conditions test it. */
class BodyWriter {
  readonly goals: Term[] = [];
  private readonly fetched = new Map<string, Term>();

  constructor(
    private readonly schema: Schema,
    private readonly names: VariableNames,
    /** The variable that is written for the `each` of every summary around these goals. */
    private readonly rows: ReadonlyMap<string, Term> = new Map(),
  ) {}

  write(conditions: readonly Condition[]): Term[] {
    for (const condition of conditions) {
      if (condition.kind === 'test') this.writeTestCondition(condition);
      else if (condition.kind === 'at-least') this.writeAtLeast(condition.count, condition.of);
      else if (condition.kind === 'not') this.goals.push(negate(this.writeApart(condition.of)));
      else this.goals.push(substitute(condition.goal, this.rows));
    }
    return this.goals;
  }

  /** Gives a variable or a constant, where `writeOperand` may give an arithmetic expression. */
  writeValue(operand: Operand): Term {
    const term = this.writeOperand(operand);
    if (term.kind !== 'compound') return term;
    const value = this.names.make('Value');
    this.goals.push(compound('is', [value, term]));
    return value;
  }

  private nest(rows = this.rows): BodyWriter {
    return new BodyWriter(this.schema, this.names, rows);
  }

  private writeApart(conditions: readonly Condition[]): Term {
    return conjunction(this.nest().write(conditions));
  }

  private writeAtLeast(count: number, conditions: readonly Condition[]): void {
    const unwrap = (one: Condition) =>
      one.kind === 'at-least' && one.count > 1 && one.count === one.of.length ? one.of : [one];
    const hasGoal = conditions.some(({ kind }) => kind === 'goal');
    if (count > 1 && count === conditions.length && hasGoal) {
      this.goals.push(compound('once', [this.writeApart(conditions)]));
      return;
    }
    if (count === 1) {
      this.goals.push(disjunction(conditions.map((one) => this.writeApart(unwrap(one)))));
      return;
    }
    const points = conditions.map((one) =>
      this.writeChoice({ when: unwrap(one), then: integer(1), otherwise: integer(0) }, 'Met'),
    );
    const [first = integer(0), ...others] = points;
    const total = others.reduce((sum, point) => compound('+', [sum, point]), first);
    this.goals.push(writeComparison('at-least', total, integer(count)));
  }

  private writeTestCondition(condition: TestCondition): void {
    const { subject } = condition;
    const { schema, goals } = this;
    const existence = readExistence(condition);
    if (existence) {
      const { path, inner } = this.writeLinkedRows(existence.rows);
      const join = [...path, ...inner.write(existence.rows.filter)];
      goals.push(...(existence.exists ? join : [negate(...join)]));
      return;
    }
    const test = toPlainTest(subject, condition.test, schema);
    const holdsNumbers = isNumeric(subject, schema);
    if (test.kind === 'missing' || test.kind === 'present') {
      const inner = this.nest();
      inner.writeValue(subject);
      goals.push(...(test.kind === 'present' ? inner.goals : [negate(...inner.goals)]));
    } else if ('value' in test) {
      this.writeComparison(test.kind === 'includes' ? 'is' : test.kind, subject, test.value);
    } else if (test.kind === 'between') {
      goals.push(...writeTest(test, this.writeNumber(subject), true));
    } else goals.push(...writeTest(test, this.writeValue(subject), holdsNumbers));
  }

  private writeComparison(kind: Comparison, subject: Subject, other: Operand): void {
    const { schema, goals } = this;
    const sides = [subject, other];
    const areNumbers = sides.every((side) => isNumeric(side, schema));
    const isEquality = kind === 'is' || kind === 'is-not';
    if (kind === 'is' && !areNumbers && subject.kind === 'column' && !isSubject(other)) {
      goals.push(compound(subject.column, [this.writeRow(subject.row, subject.links), other]));
      return;
    }
    const order = getOrder(subject, schema);
    const [left, right] = sides.map((side) => {
      if (isEquality) return areNumbers ? this.writeOperand(side) : this.writeValue(side);
      if (!order) return this.writeNumber(side);
      return this.call('precedent_rank', [list(order.map(atom)), this.writeValue(side)], 'Rank');
    });
    goals.push(compareTerms(kind, left!, right!, areNumbers));
  }

  /** Comparing a word raises an error, so a column that may hold words is checked first. */
  private writeNumber(operand: Operand): Term {
    const term = this.writeOperand(operand);
    if (!isNumeric(operand, this.schema)) this.goals.push(compound('number', [term]));
    return term;
  }

  private writeOperand(operand: Operand): Term {
    if (!isSubject(operand)) return operand;
    const key = makeKey(operand);
    const term = this.fetched.get(key) ?? this.writeSubject(operand);
    if (!hasManyValues(operand, this.schema)) this.fetched.set(key, term);
    return term;
  }

  private writeSubject(subject: Subject): Term {
    switch (subject.kind) {
      case 'column':
        return this.call(subject.column, [this.writeRow(subject.row, subject.links)]);
      case 'summary':
        return this.writeSummary(subject);
      case 'formula':
        return this.writeFormula(subject);
      case 'choice':
        return this.writeChoice(subject, 'Choice');
    }
  }

  /** Adds a goal whose last argument is a new variable, and gives that variable. */
  private call(predicate: string, inputs: readonly Term[], name = predicate): Term {
    const result = this.names.make(name);
    this.goals.push(compound(predicate, [...inputs, result]));
    return result;
  }

  private writeRow(start: string, links: readonly Link[], name?: string): Term {
    const last = links.at(-1);
    if (!last) return this.rows.get(start) ?? variable(start);
    const earlier = links.slice(0, -1);
    if (last.direction === 'to' && name === undefined)
      return this.writeOperand(columnSubject(start, last.column, earlier));
    const near = this.writeRow(start, earlier);
    const far = this.names.make(name ?? 'Row');
    this.goals.push(compound(last.column, last.direction === 'to' ? [near, far] : [far, near]));
    return far;
  }

  /** The goals that reach each linked row, and a writer for the goals about that row. */
  private writeLinkedRows({ row, links, each }: SummarySubject) {
    const outer = this.nest();
    const linked = outer.writeRow(row, links, each);
    return { path: outer.goals, linked, inner: this.nest(new Map(this.rows).set(each, linked)) };
  }

  private writeSummary(subject: SummarySubject): Term {
    const { summary, column, filter } = subject;
    const { path, linked, inner } = this.writeLinkedRows(subject);
    const tests = inner.write(filter);
    const isSingle = filter.every((one) => holdsAtMostOnce(one, this.schema));
    path.push(...(isSingle ? tests : [compound('once', [conjunction(tests)])]));
    const taken = summary === 'count' ? linked : this.names.make(column!);
    if (summary !== 'count') path.push(compound(column!, [linked, taken]));
    const all = this.call('findall', [taken, conjunction(path)], 'All');
    return this.call('precedent_summary', [atom(summary), all], summary);
  }

  private writeFormula({ operation, operands }: FormulaSubject): Term {
    const { functor, predicate, selector } = OPERATIONS[operation];
    if (functor === undefined) {
      const inputs = operands.map((operand) => this.writeValue(operand));
      return this.call(predicate!, selector ? [atom(selector), ...inputs] : inputs, operation);
    }
    const terms = operands.map((operand) => this.writeNumber(operand));
    const divisor = operation === 'divide' ? terms[1] : undefined;
    if (divisor && !(isNumber(divisor) && Number(divisor.value) !== 0))
      this.goals.push(writeComparison('is-not', divisor, integer(0)));
    return compound(functor, terms);
  }

  private writeChoice({ when, then, otherwise }: Omit<ChoiceSubject, 'kind'>, name: string): Term {
    const test = this.writeApart(when);
    const result = this.names.make(name);
    const writeBranch = (operand: Operand) => {
      const inner = this.nest();
      const term = inner.writeOperand(operand);
      const assignment = compound(term.kind === 'compound' ? 'is' : '=', [result, term]);
      return conjunction([...inner.goals, assignment]);
    };
    this.goals.push(writeIfThenElse(test, writeBranch(then), writeBranch(otherwise)));
    return result;
  }
}
