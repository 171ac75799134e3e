/** Reads one cell of a decision table: the simple unary tests of FEEL, as conditions on one column. */
import { PrecedentError } from '@/server/errors';
import { type Constant, float } from '@/server/logic/term';
import type {
  ColumnSubject,
  Comparison,
  Condition,
  Test,
} from '@/server/model/conditions/condition';
import { testCondition } from '@/server/model/conditions/subjects';
import { type ColumnSchema, isQuantity } from '@/server/model/schema/schema';
import { findKnownValue } from '@/server/model/values/known-values';
import { readValue } from '@/server/model/values/read-value';
import { OPERATORS } from './syntax';

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const LITERAL = new RegExp(
  String.raw`^(?:@?${STRING}|(?:date and time|date|time)\s*\(\s*${STRING}\s*\)|-?(?:\d+(?:\.\d+)?|\.\d+)|true\b|false\b)`,
);
const COMPARISONS = new Map(
  Object.entries(OPERATORS).map(([kind, sign]) => [sign, kind as Comparison]),
);

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** The value of a string, a number, a boolean or a date. Undefined for any other expression. */
export function readLiteral(text: string): string | number | boolean | undefined {
  if (LITERAL.exec(text)?.[0] !== text) return undefined;
  const quoted = /"(.*)"/s.exec(text)?.[1];
  if (quoted === undefined) return text === 'true' || (text !== 'false' && Number(text));
  return quoted.replace(/\\(u[\da-f]{4}|.)/gi, (_, escape: string) =>
    escape.length > 1
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : ({ n: '\n', r: '\r', t: '\t' }[escape] ?? escape),
  );
}

const anyOf = (of: readonly Condition[]): Condition =>
  of.length === 1 ? of[0]! : { kind: 'at-least', count: 1, of };
const allOf = (of: readonly Condition[]): Condition =>
  of.length === 1 ? of[0]! : { kind: 'at-least', count: of.length, of };

export class EntryReader {
  private rest = '';

  /** `note` is told of a value that no known case has, which may be a slip. */
  constructor(
    private readonly subject: ColumnSubject,
    private readonly column: ColumnSchema,
    private readonly note: (text: string) => void,
  ) {}

  read(text: string): Condition[] {
    this.rest = text.trim();
    if (this.rest === '' || this.rest === '-') return [];
    const conditions = this.take(/^not\s*\(/) ? [this.readDenial()] : this.readExpression();
    if (this.rest !== '') throw this.refuseSyntax();
    return conditions;
  }

  /** In DMN, `not("red")` also holds for a missing value, and so does this condition. */
  private readDenial(): Condition {
    const denied = this.readExpression();
    this.expect(/^\)/);
    const [only] = denied;
    const isNull = only?.kind === 'test' && only.test.kind === 'missing';
    return isNull ? this.test({ kind: 'present' }) : { kind: 'not', of: denied };
  }

  /** A list of tests, or tests of `?` that are joined by "and", as Precedent's own export writes them. */
  private readExpression(): Condition[] {
    if (!/^[(\s]*\?/.test(this.rest)) return this.readList();
    const conditions: Condition[] = [];
    do conditions.push(...this.readAboutValue());
    while (this.take(/^and\b/));
    const isImplied = (one: Condition) =>
      one.kind === 'test' &&
      one.test.kind === 'present' &&
      conditions.some(
        (other) => other.kind === 'test' && !['present', 'missing'].includes(other.test.kind),
      );
    return conditions.filter((one) => !isImplied(one));
  }

  private readAboutValue(): Condition[] {
    if (this.take(/^not\s*\(/)) return [this.readDenial()];
    if (this.take(/^\((?=[(\s]*\?)/)) {
      const ways = [this.readExpression()];
      while (this.take(/^or\b/)) ways.push(this.readExpression());
      this.expect(/^\)/);
      return ways.length === 1 ? ways[0]! : [anyOf(ways.map(allOf))];
    }
    this.expect(/^\?/);
    return this.readTest();
  }

  private readList(): Condition[] {
    const ways = [this.readTest()];
    while (this.take(/^,/)) ways.push(this.readTest());
    if (ways.length === 1) return ways[0]!;
    const values = ways.flatMap(([one]) =>
      one?.kind === 'test' && one.test.kind === 'is' ? [one.test.value as Constant] : [],
    );
    return [
      values.length === ways.length
        ? this.test({ kind: 'one-of', values })
        : anyOf(ways.map(allOf)),
    ];
  }

  private readTest(): Condition[] {
    const opening = this.take(/^[[(\]]/);
    if (opening) {
      const least = this.readLimit();
      this.expect(/^\.\./);
      const most = this.readLimit();
      const closing = this.expect(/^[[)\]]/);
      if (opening === '[' && closing === ']') return [this.test({ kind: 'between', least, most })];
      return [
        this.test({ kind: opening === '[' ? 'at-least' : 'above', value: least }),
        this.test({ kind: closing === ']' ? 'at-most' : 'below', value: most }),
      ];
    }
    const kind = COMPARISONS.get(this.take(/^(<=|>=|!=|<|>|=)/) ?? '=')!;
    if (kind !== 'is' && kind !== 'is-not') return [this.test({ kind, value: this.readLimit() })];
    const is = this.test(
      this.take(/^null\b/) ? { kind: 'missing' } : { kind: 'is', value: this.readConstant() },
    );
    if (kind === 'is') return [is];
    return [
      is.test.kind === 'missing' ? this.test({ kind: 'present' }) : { kind: 'not', of: [is] },
    ];
  }

  private readLimit(): Constant {
    const { header, type } = this.column;
    if (!isQuantity(type))
      throw refuse(`${header} holds no numbers or dates, so it cannot be compared by size.`);
    return this.readConstant();
  }

  private readConstant(): Constant {
    const { column } = this;
    if (column.type === 'set')
      throw refuse(`${column.header} is a set, which a simple test cannot look into.`);
    const given = readLiteral(this.expect(LITERAL))!;
    const reading = readValue(column, given);
    if (reading.kind === 'refused') throw refuse(reading.reason);
    if (reading.kind !== 'value')
      throw refuse(`“${given}” means "no value" here. Write null instead.`);
    const { constant } = reading;
    if (constant.kind === 'atom' && column.values && findKnownValue(column, constant.name) < 0)
      this.note(`No known case has “${constant.name}” for ${column.header}.`);
    // A date that is written with its time is one instant, even at midnight.
    const isInstant =
      column.type === 'date' && /T\d/.test(String(given)) && constant.kind === 'integer';
    return isInstant ? float(Number(constant.value)) : constant;
  }

  private test(test: Test) {
    return testCondition(this.subject, test);
  }

  private take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.rest)?.[0];
    if (found !== undefined) this.rest = this.rest.slice(found.length).trimStart();
    return found;
  }

  private expect(pattern: RegExp): string {
    const found = this.take(pattern);
    if (found === undefined) throw this.refuseSyntax();
    return found;
  }

  private refuseSyntax(): PrecedentError {
    const place =
      this.rest === '' ? 'It ends too early.' : `“${this.rest.slice(0, 40)}” is not a simple test.`;
    return refuse(
      `${place} A cell can hold values, lists of them, comparisons, ranges, not(…), null or a dash.`,
    );
  }
}
