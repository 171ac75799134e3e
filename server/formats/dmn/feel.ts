/**
 * Conditions as expressions in FEEL, the language of DMN. A missing value is null. Engines differ in
 * what they make of a null in a comparison or a function, so every expression checks for it first.
 */
import type { Constant } from '@/server/logic/term';
import type {
  Comparison,
  Condition,
  FormulaSubject,
  Operand,
  Subject,
  Test,
  TestCondition,
} from '@/server/model/conditions/condition';
import { toValue } from '@/server/model/conditions/evaluate-tests';
import { type PlainTest, type Span, toPlainTest } from '@/server/model/conditions/plain-tests';
import { getOperandType, getOrder, isSubject } from '@/server/model/conditions/subjects';
import { findColumn, isQuantity, type Schema } from '@/server/model/schema/schema';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import { cannotWrite } from '../release/row-table';
import { OPERATORS, writeDate, writeName, writeNumber, writeString } from './syntax';

/** A test of one value against constants, as a cell of a decision table can hold it. */
export interface ValueTest {
  /** The simple unary tests, such as `>= 5`, if they say the same. None of them passes a null. */
  readonly simple?: string;
  /** The test as an expression about the value. It is true or false, and never null. */
  about(value: string): string;
}

const all = (parts: readonly string[]) =>
  parts.length === 1 ? parts[0]! : `(${parts.join(' and ') || 'true'})`;
const any = (parts: readonly string[]) =>
  parts.length === 1 ? parts[0]! : `(${parts.join(' or ') || 'false'})`;
const guard = (values: readonly string[], then: string, otherwise: string) =>
  values.length === 0
    ? then
    : `(if ${values.map((value) => `${value} = null`).join(' or ')} then ${otherwise} else ${then})`;

export class FeelWriter {
  /** The predicates of the columns that have been named so far. */
  readonly columns = new Set<string>();

  constructor(private readonly schema: Schema) {}

  all(conditions: readonly Condition[]): string {
    return all(conditions.map((one) => this.condition(one)));
  }

  condition(condition: Condition): string {
    if (condition.kind === 'goal') throw new Error('A table of rules holds no plain goal.');
    if (condition.kind === 'test') return this.test(condition);
    if (condition.kind === 'not') return `not(${this.all(condition.of)})`;
    const parts = condition.of.map((one) => this.condition(one));
    if (condition.count === parts.length) return all(parts);
    if (condition.count === 1) return any(parts);
    const points = parts.map((part) => `(if ${part} then 1 else 0)`);
    return `(${points.join(' + ') || '0'} >= ${condition.count})`;
  }

  subject(subject: Subject): string {
    if (subject.kind === 'formula') return this.formula(subject);
    if (subject.kind === 'choice') {
      const [then, otherwise] = [subject.then, subject.otherwise].map((one) =>
        this.operand(one, subject),
      );
      return `(if ${this.all(subject.when)} then ${then} else ${otherwise})`;
    }
    if (subject.kind === 'summary') {
      const table = findColumn(this.schema, subject.links.at(-1)!.column)?.table.name;
      throw cannotWrite(
        `it uses the ${subject.summary} of linked rows in ${table}, and a decision table sees one row`,
      );
    }
    const { column, table } = findColumn(this.schema, subject.column)!;
    if (subject.links.length > 0)
      throw cannotWrite(
        `it follows a link to ${column.header} in ${table.name}, and a decision table sees one row`,
      );
    if (column.formula) return this.subject(column.formula);
    this.columns.add(subject.column);
    return writeName(subject.column);
  }

  /** Undefined for a test that compares with another subject. */
  valueTest(subject: Subject, given: Test): ValueTest | undefined {
    const test = toPlainTest(subject, given, this.schema);
    if ('value' in test && isSubject(test.value)) return undefined;
    if (test.kind === 'mentions')
      throw cannotWrite('it uses the test "mentions", and FEEL cannot split a text into words');
    if (getOperandType(subject, this.schema) === 'set') return this.setTest(subject, test);
    if (test.kind === 'missing') return { simple: 'null', about: (value) => `(${value} = null)` };
    if (test.kind === 'present') return { about: (value) => `(${value} != null)` };
    const { isWanted, ranges } = this.listRanges(subject, test);
    const passes = (value: string) =>
      any(ranges.map((range) => all(range.map((end) => `${value} ${end}`))));
    // A column of plain Prolog can hold both words and numbers, and no word has a size.
    const isBySize = ranges.flat().some((end) => /^[<>]/.test(end));
    if (isBySize && !isQuantity(getOperandType(subject, this.schema)))
      return { about: (value) => `((${value} instance of number) and ${passes(value)})` };
    const isSimple = isWanted && ranges.length > 0;
    return {
      simple: isSimple ? ranges.map(writeRange).join(', ') : undefined,
      about: (value) =>
        `(${value} != null and ${isWanted ? passes(value) : `not(${passes(value)})`})`,
    };
  }

  private test({ subject, test }: TestCondition): string {
    const value = this.subject(subject);
    const simple = this.valueTest(subject, test);
    if (simple) return simple.about(value);
    const { kind, value: other } = test as { kind: Comparison; value: Subject };
    const order = kind === 'is' || kind === 'is-not' ? undefined : getOrder(subject, this.schema);
    const hasTimes = [subject, other].some((side) => this.hasTimes(side));
    const [left, right] = [subject, other].map((side) => {
      const text = this.subject(side);
      if (getOperandType(side, this.schema) === 'set')
        throw cannotWrite('it compares a set with another column');
      if (order)
        return `(${order.map((one, rank) => `if ${text} = ${writeString(one)} then ${rank} else `).join('')}null)`;
      const isDay = hasTimes && !this.hasTimes(side);
      return isDay ? guard([text], `date and time(${text}, time("00:00:00"))`, 'null') : text;
    });
    return `(${left} != null and ${right} != null and ${left} ${OPERATORS[kind]} ${right})`;
  }

  private setTest(subject: Subject, test: PlainTest): ValueTest {
    const some = (passes: string) => ({
      about: (value: string) =>
        guard([value], `(some member in ${value} satisfies ${passes})`, 'false'),
    });
    if (test.kind === 'present') return some('true');
    if (test.kind === 'missing') return { about: (value) => `not(${some('true').about(value)})` };
    const { isWanted, ranges } = this.listRanges(subject, test);
    const listed = any(ranges.map((range) => all(range.map((end) => `member ${end}`))));
    return some(isWanted ? listed : `not(${listed})`);
  }

  /** A value passes if it is in one of the ranges, or in none. Each range is one or two comparisons. */
  private listRanges(subject: Subject, test: PlainTest): { isWanted: boolean; ranges: string[][] } {
    const limit = (kind: Comparison, value: Constant) => this.writeLimit(subject, kind, value);
    const toRange = ({ least, most }: Span) => {
      const [from, to] = [limit('at-least', least), limit('at-most', most)];
      return from.slice(1) === to.slice(1) && from[0] === '>' && from[1] === '='
        ? [from.slice(1)]
        : [from, to];
    };
    const toPoint = (value: Constant) =>
      getOperandType(subject, this.schema) === 'date'
        ? toRange({ least: value, most: value })
        : [limit('is', value)];
    if (test.kind === 'between') {
      // No value lies in an interval whose ends are the wrong way round, but an engine may swap them.
      const isEmpty = toValue(test.least) > toValue(test.most);
      return { isWanted: true, ranges: isEmpty ? [] : [toRange(test)] };
    }
    if (test.kind === 'spans') return { isWanted: test.isInside, ranges: test.spans.map(toRange) };
    if ('values' in test)
      return { isWanted: test.kind === 'one-of', ranges: test.values.map(toPoint) };
    const { kind, value } = test as { kind: Comparison | 'includes'; value: Constant };
    if (kind === 'is' || kind === 'is-not' || kind === 'includes')
      return { isWanted: kind !== 'is-not', ranges: [toPoint(value)] };
    return { isWanted: true, ranges: [[limit(kind, value)]] };
  }

  /** Where dates have no times, a limit that falls inside a day moves to that day's edge. */
  private writeLimit(subject: Subject, kind: Comparison, value: Constant): string {
    const number = toValue(value);
    const isDay = getOperandType(subject, this.schema) === 'date' && !this.hasTimes(subject);
    const isInside = isDay && typeof number === 'number' && !Number.isInteger(number);
    const moved = !isInside
      ? kind
      : kind === 'at-least'
        ? 'above'
        : kind === 'below'
          ? 'at-most'
          : kind;
    return `${OPERATORS[moved]} ${this.operand(value, subject)}`;
  }

  hasTimes(subject: Subject): boolean {
    return getSubjectFormat(subject, this.schema).hasTimes === true;
  }

  /** A constant is written as a value of the subject that it stands `beside`. */
  private operand(operand: Operand, beside: Subject): string {
    if (isSubject(operand)) return this.subject(operand);
    const value = toValue(operand);
    if (typeof value === 'string') return writeString(value);
    const isDate = getOperandType(beside, this.schema) === 'date';
    return isDate ? writeDate(value, this.hasTimes(beside)) : writeNumber(value);
  }

  private formula(formula: FormulaSubject): string {
    const { operation, operands } = formula;
    const texts = operands.map((one) =>
      operation === 'days-between' && !isSubject(one)
        ? writeDate(Number(toValue(one)), false)
        : this.operand(one, formula),
    );
    const hasTimes = operands.map((one) => isSubject(one) && this.hasTimes(one));
    const [a, b] = texts as [string, string];
    const [from, to] = texts.map((text, at) => (hasTimes[at] ? `date(${text})` : text));
    const results: Record<typeof operation, string> = {
      add: `${a} + ${b}`,
      subtract: `${a} - ${b}`,
      multiply: `${a} * ${b}`,
      divide: `(if ${b} = 0 then null else ${a} / ${b})`,
      min: `(if ${a} <= ${b} then ${a} else ${b})`,
      max: `(if ${a} >= ${b} then ${a} else ${b})`,
      negate: `0 - ${a}`,
      abs: `(if ${a} < 0 then 0 - ${a} else ${a})`,
      // FEEL rounds a half to the even number, and Prolog rounds it away from zero.
      round: `(if ${a} < 0 then 0 - floor(0.5 - ${a}) else floor(${a} + 0.5))`,
      'days-between': `(${to} - ${from}).days`,
      year: `${a}.year`,
      month: `${a}.month`,
      day: `${a}.day`,
      weekday: `${a}.weekday`,
      hour: hasTimes[0] ? `${a}.hour` : '0',
      'text-length': `string length(${a})`,
    };
    return guard(
      texts.filter((_, at) => isSubject(operands[at]!)),
      results[operation],
      'null',
    );
  }
}

/** `= "red"` is written `"red"`, and two comparisons are written as an interval. */
function writeRange([from, to]: readonly string[]): string {
  if (!to) return from!.replace(/^= /, '');
  const strip = (end: string) => end.slice(end.indexOf(' ') + 1);
  return `${from!.startsWith('>=') ? '[' : '('}${strip(from!)}..${strip(to)}]`;
}
