/**
 * Conditions as SQL, for the script and for the CASE expression alike. A value is NULL where it is
 * missing, but a condition is always TRUE or FALSE, so that NOT means what it does in a rule.
 */
import {
  type Comparison,
  type Condition,
  FORMULA_ROW,
  type Link,
  type Operand,
  type Subject,
  type SummarySubject,
  type TestCondition,
} from '@/server/model/conditions/condition';
import { toPlainTest, type PlainTest, type Span } from '@/server/model/conditions/plain-tests';
import { getOrder, isSubject, readExistence } from '@/server/model/conditions/subjects';
import { OPERATIONS } from '@/server/model/formulas/operations';
import { findColumn, type Schema } from '@/server/model/schema/schema';
import { SQL_OPERATORS } from './arithmetic';
import { SQL_FORMULAS, SQL_SUMMARIES } from './formulas';
import { and, bracketed, FALSE, not, or, textLiteral, TRUE } from './syntax';
import { asJson, asNumber, asText, equality, isNumeric, literal, type SqlValue } from './values';
import { writeMentions } from './words';

/** Something that is reached by joining tables. With no `from`, it is at hand in the current row. */
export interface Joined<Found> {
  readonly from: readonly string[];
  readonly where: readonly string[];
  readonly found: Found;
}

/** For each variable of a rule, the row that it stands for. */
type RowVariables<Row> = ReadonlyMap<string, Row>;

/** Where the values are: in a table for each column, or in the user's own tables. */
export interface SqlRows<Row> {
  readonly schema: Schema;
  follow(row: Row, link: Link): Joined<Row>;
  /** One result for each member of a set. The value may be NULL. */
  read(row: Row, column: string): Joined<SqlValue>;
  /** Translates a condition that stands inside another, where that needs more than this file has. */
  holds?(conditions: readonly Condition[], rows: RowVariables<Row>): string;
  isKind?(predicate: string, value: SqlValue): string;
}

export const atHand = <Found>(found: Found): Joined<Found> => ({ from: [], where: [], found });

function chain<A, B>(first: Joined<A>, next: (found: A) => Joined<B>): Joined<B> {
  const { from, where, found } = next(first.found);
  return { from: [...first.from, ...from], where: [...first.where, ...where], found };
}

function select(what: string, { from, where }: Joined<unknown>, test = TRUE, end = ''): string {
  const all = and(...where, test);
  const start = ['SELECT', what, from.length > 0 && `FROM ${from.join(', ')}`].filter(Boolean);
  return bracketed(`${start.join(' ')}${all === TRUE ? '' : `\nWHERE ${all}`}${end}`);
}

/** Whether the test, which may be NULL, holds for one of the results. */
export function some(joined: Joined<unknown>, test: string): string {
  if (joined.from.length > 0) return `EXISTS ${select('', joined, test)}`;
  const all = and(...joined.where, test);
  return all === TRUE || all === FALSE ? all : `${bracketed(all)} IS TRUE`;
}

const isPresent = ({ sql }: SqlValue) => `${sql} IS NOT NULL`;
const double = (sql: string): SqlValue => ({ sql, type: 'double precision' });

export class ConditionWriter<Row> {
  constructor(private readonly source: SqlRows<Row>) {}

  all(conditions: readonly Condition[], rows: RowVariables<Row>): string {
    return (
      this.source.holds?.(conditions, rows) ??
      and(...conditions.map((one) => this.write(one, rows)))
    );
  }

  write(condition: Condition, rows: RowVariables<Row>): string {
    if (condition.kind === 'goal') throw new Error('A plain goal is not for this writer.');
    if (condition.kind === 'test') return this.test(condition, rows);
    if (condition.kind === 'not') return not(this.all(condition.of, rows));
    if (condition.count === condition.of.length) return this.all(condition.of, rows);
    const parts = condition.of.map((one) => this.all([one], rows));
    if (condition.count === 1) return or(parts);
    const points = parts.map((part) => `${bracketed(part)}::int`);
    return `${bracketed(points.join('\n+ ') || '0')} >= ${condition.count}`;
  }

  private test(condition: TestCondition, rows: RowVariables<Row>): string {
    const existence = readExistence(condition);
    if (existence) {
      const exists = some(this.linkedRows(existence.rows, rows), TRUE);
      return existence.exists ? exists : not(exists);
    }
    const { subject } = condition;
    const { schema } = this.source;
    const test = toPlainTest(subject, condition.test, schema);
    const values = this.values(subject, rows);
    if (test.kind === 'missing') return not(some(values, isPresent(values.found)));
    if (!('value' in test) || test.kind === 'includes' || !isSubject(test.value))
      return some(values, this.testValue(test, values.found));
    const both = chain(values, () => this.values(test.value, rows));
    return some(both, compare(test.kind, values.found, both.found, getOrder(subject, schema)));
  }

  private testValue(test: PlainTest, value: SqlValue): string {
    const against = (kind: Comparison, other: Operand) =>
      compare(kind, value, this.scalar(other, new Map()));
    const within = ({ least, most }: Span) =>
      and(against('at-least', least), against('at-most', most));
    const unless = (isWanted: boolean, holds: string) =>
      isWanted ? holds : and(isPresent(value), not(holds));
    if (test.kind === 'between') return within(test);
    if (test.kind === 'spans') return unless(test.isInside, or(test.spans.map(within)));
    if (test.kind === 'mentions') return writeMentions(asText(value), test.phrases);
    if ('values' in test)
      return unless(test.kind === 'one-of', or(test.values.map((one) => against('is', one))));
    if ('predicate' in test)
      return and(
        isPresent(value),
        unless(test.kind === 'is-a', this.source.isKind!(test.predicate, value)),
      );
    if (!('value' in test)) return isPresent(value);
    return against(test.kind === 'includes' ? 'is' : test.kind, test.value);
  }

  private follow(row: string, links: readonly Link[], rows: RowVariables<Row>): Joined<Row> {
    return links.reduce<Joined<Row>>(
      (reached, link) => chain(reached, (near) => this.source.follow(near, link)),
      atHand(rows.get(row)!),
    );
  }

  private linkedRows({ row, links, each, filter }: SummarySubject, rows: RowVariables<Row>) {
    return chain(this.follow(row, links, rows), (linked) => ({
      ...atHand(linked),
      where: [this.all(filter, new Map(rows).set(each, linked))],
    }));
  }

  private read(row: Row, column: string): Joined<SqlValue> {
    const formula = findColumn(this.source.schema, column)?.column.formula;
    if (!formula) return this.source.read(row, column);
    return this.values(formula, new Map([[FORMULA_ROW, row]]));
  }

  /** All the values of an operand. Only a column can have several. */
  private values(operand: Operand, rows: RowVariables<Row>): Joined<SqlValue> {
    if (!isSubject(operand)) return atHand(literal(operand));
    if (operand.kind !== 'column') return atHand(this.compute(operand, rows));
    return chain(this.follow(operand.row, operand.links, rows), (row) =>
      this.read(row, operand.column),
    );
  }

  private scalar(operand: Operand, rows: RowVariables<Row>): SqlValue {
    const values = this.values(operand, rows);
    const { found } = values;
    if (values.from.length === 0 && values.where.length === 0) return found;
    return { ...found, sql: select(found.sql, values, isPresent(found), ' LIMIT 1') };
  }

  private compute(
    subject: Exclude<Subject, { kind: 'column' }>,
    rows: RowVariables<Row>,
  ): SqlValue {
    if (subject.kind === 'summary') {
      const { column, summary } = subject;
      const values = chain(this.linkedRows(subject, rows), (row) =>
        column === undefined ? atHand(double('')) : this.read(row, column),
      );
      return double(select(SQL_SUMMARIES[summary](asNumber(values.found)), values));
    }
    if (subject.kind === 'formula') {
      const convert = OPERATIONS[subject.operation].takes[0] === 'text' ? asText : asNumber;
      const [a = '', b = ''] = subject.operands.map((one) => convert(this.scalar(one, rows)));
      return double(SQL_FORMULAS[subject.operation](a, b));
    }
    const branches = [subject.then, subject.otherwise].map((one) => this.scalar(one, rows));
    const [type, convert] = branches.every((one) => isNumeric(one.type))
      ? (['double precision', asNumber] as const)
      : branches.every((one) => one.type === 'text')
        ? (['text', asText] as const)
        : (['jsonb', asJson] as const);
    const [then, otherwise] = branches.map(convert);
    const sql = bracketed(
      `CASE WHEN ${this.all(subject.when, rows)}\nTHEN ${then} ELSE ${otherwise} END`,
    );
    return { sql, type, ignoresCase: branches.some((one) => one.ignoresCase) };
  }
}

/** `order` holds the values of an ordered category, lowest first. */
function compare(
  kind: Comparison,
  left: SqlValue,
  right: SqlValue,
  order?: readonly string[],
): string {
  if (kind === 'is') return equality(left, right);
  if (kind === 'is-not') {
    const same = equality(left, right);
    return same === FALSE ? and(isPresent(left), isPresent(right)) : not(same);
  }
  const measure = (value: SqlValue) => {
    if (!order) return isNumeric(value.type) ? value.sql : asNumber(value);
    const fold = (sql: string) => (value.ignoresCase ? `lower(${sql})` : sql);
    const listed = order.map((one) => fold(textLiteral(one))).join(', ');
    return `array_position(ARRAY[${listed}]::text[], ${fold(asText(value))})`;
  };
  return `${measure(left)} ${SQL_OPERATORS[kind]} ${measure(right)}`;
}
