/**
 * Tests conditions on a row's values, without the prover. Conditions are prepared once, as
 * closures, and then answer as their clause would. This file and all that it imports need neither
 * Node nor any package, so they can be shipped to a browser or in an export.
 */
import { PrecedentError } from '@/server/errors';
import { OPERATIONS } from '../formulas/operations';
import { summarise } from '../formulas/summaries';
import { findColumn, type Schema } from '../schema/schema';
import {
  FORMULA_ROW,
  type ColumnSubject,
  type Condition,
  type Link,
  type Operand,
  type Subject,
  type SummarySubject,
  type TestCondition,
} from './condition';
import { prepareComparison, prepareTest, toValue } from './evaluate-tests';
import { toPlainTest } from './plain-tests';
import type { RowCell, RowReader, StoredValue } from './row-reader';
import { getOrder, isSubject, readExistence } from './subjects';

export interface RowEvaluation<Row> {
  readonly schema: Schema;
  readonly reader: RowReader<Row>;
  /** The variable that stands for the row which is tested. */
  readonly row: string;
}

/** Refuses conditions that only the prover can answer: plain goals, and tests of other rows. */
export function prepareConditions<Row>(
  conditions: readonly Condition[],
  { schema, reader, row }: RowEvaluation<Row>,
): (row: Row) => boolean {
  return new Preparer(schema, reader).start(row, (rows, self) => self.all(conditions, rows));
}

/** Gives a subject's value for a row, or undefined where it is missing. */
export function prepareSubject<Row>(
  subject: Subject,
  { schema, reader, row }: RowEvaluation<Row>,
): (row: Row) => RowCell {
  return new Preparer(schema, reader).start(row, (rows, self) => self.operand(subject, rows));
}

/** For each variable, the place that holds its row while the closures run. */
type Rows<Row> = ReadonlyMap<string, { current: Row }>;

const refuse = (why: string) => new PrecedentError('bad-input', why);

/** A missing cell has no value that could pass, and a set passes if one of its members does. */
const passes = (cell: RowCell, test: (value: StoredValue) => boolean): boolean =>
  typeof cell === 'object' ? cell.some(test) : cell !== undefined && test(cell);

const isPresent = (cell: RowCell) => passes(cell, () => true);

class Preparer<Row> {
  /** The calculated columns that are being prepared, to notice one that needs itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly schema: Schema,
    private readonly reader: RowReader<Row>,
  ) {}

  /** Prepares a function of the row that `name` stands for, beside the rows of `outer`. */
  start<Result>(
    name: string,
    prepare: (rows: Rows<Row>, self: this) => () => Result,
    outer?: Rows<Row>,
  ): (row: Row) => Result {
    const place = { current: undefined as Row };
    const run = prepare(new Map(outer).set(name, place), this);
    return (row) => {
      place.current = row;
      return run();
    };
  }

  all(conditions: readonly Condition[], rows: Rows<Row>): () => boolean {
    const tests = conditions.map((condition) => this.condition(condition, rows));
    if (tests.length === 1) return tests[0]!;
    return () => {
      for (const test of tests) if (!test()) return false;
      return true;
    };
  }

  operand(operand: Operand, rows: Rows<Row>): () => RowCell {
    if (!isSubject(operand)) {
      const value = toValue(operand);
      return () => value;
    }
    if (operand.kind === 'column') return this.column(operand, rows);
    if (operand.kind === 'summary') return this.summary(operand, rows);
    if (operand.kind === 'choice') {
      const when = this.all(operand.when, rows);
      const then = this.operand(operand.then, rows);
      const otherwise = this.operand(operand.otherwise, rows);
      return () => (when() ? then() : otherwise());
    }
    const { takes, compute } = OPERATIONS[operand.operation];
    const [first, second = () => 0] = operand.operands.map((one) => this.operand(one, rows));
    const fits = (cell: RowCell) =>
      typeof cell === 'number' || (takes[0] === 'text' && typeof cell === 'string');
    return () => {
      const [left, right] = [first!(), second()];
      const result = fits(left) && fits(right) ? compute(left as never, right as never) : NaN;
      return Number.isFinite(result) ? result : undefined;
    };
  }

  private condition(condition: Condition, rows: Rows<Row>): () => boolean {
    if (condition.kind === 'test') return this.test(condition, rows);
    if (condition.kind === 'goal')
      throw refuse('A Prolog goal cannot be tested without the prover.');
    if (condition.kind === 'not') {
      const holds = this.all(condition.of, rows);
      return () => !holds();
    }
    const tests = condition.of.map((one) => this.condition(one, rows));
    return () => {
      let lacking = condition.count;
      for (let at = 0; lacking > 0 && at < tests.length; at++) if (tests[at]!()) lacking--;
      return lacking <= 0;
    };
  }

  private test(condition: TestCondition, rows: Rows<Row>): () => boolean {
    const existence = readExistence(condition);
    if (existence) {
      const { reach, isTaken } = this.linkedRows(existence.rows, rows);
      return () => reach().some(isTaken) === existence.exists;
    }
    const { subject } = condition;
    const read = this.operand(subject, rows);
    const test = toPlainTest(subject, condition.test, this.schema);
    if (test.kind === 'missing') return () => !isPresent(read());
    if (!('value' in test) || test.kind === 'includes' || !isSubject(test.value)) {
      const check = prepareTest(test, this.reader);
      return () => passes(read(), check);
    }
    const readOther = this.operand(test.value, rows);
    const compare = prepareComparison(test.kind, getOrder(subject, this.schema));
    return () => passes(read(), (left) => passes(readOther(), (right) => compare(left, right)));
  }

  private findPlace(name: string, rows: Rows<Row>) {
    const place = rows.get(name);
    if (!place) throw refuse(`A condition about ${name} cannot be tested without the prover.`);
    return place;
  }

  private follow(name: string, links: readonly Link[], rows: Rows<Row>): () => readonly Row[] {
    const place = this.findPlace(name, rows);
    const [first, ...others] = links.map((link) => this.reader.link(link));
    if (!first) return () => [place.current];
    return () => others.reduce((reached, step) => reached.flatMap(step), first(place.current));
  }

  private cell(predicate: string): (row: Row) => RowCell {
    const formula = findColumn(this.schema, predicate)?.column.formula;
    if (!formula) return this.reader.column(predicate);
    if (this.open.has(predicate)) throw refuse(`The formula of ${predicate} needs its own value.`);
    this.open.add(predicate);
    const read = this.start(FORMULA_ROW, (rows) => this.operand(formula, rows));
    this.open.delete(predicate);
    return read;
  }

  private column({ row, links, column }: ColumnSubject, rows: Rows<Row>): () => RowCell {
    const read = this.cell(column);
    const place = this.findPlace(row, rows);
    if (links.length === 0) return () => read(place.current);
    const reach = this.follow(row, links, rows);
    return () => {
      const reached = reach();
      if (reached.length > 1) return reached.flatMap((one) => read(one) ?? []);
      return reached.length === 1 ? read(reached[0]!) : undefined;
    };
  }

  private linkedRows({ row, links, each, filter }: SummarySubject, rows: Rows<Row>) {
    const isTaken = this.start(each, (inner) => this.all(filter, inner), rows);
    return { reach: this.follow(row, links, rows), isTaken };
  }

  private summary(subject: SummarySubject, rows: Rows<Row>): () => RowCell {
    const { reach, isTaken } = this.linkedRows(subject, rows);
    const { summary, column } = subject;
    if (summary === 'count') return () => reach().filter(isTaken).length;
    const read = this.cell(column!);
    return () =>
      summarise(
        summary,
        reach().flatMap((row) => (isTaken(row) ? (read(row) ?? []) : [])),
      );
  }
}
