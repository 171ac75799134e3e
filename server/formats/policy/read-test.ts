/** Reads what follows a column's name, as in "is over $1,000", or all of a cell, as in "> 1000". */
import type { Constant } from '@/server/logic/term';
import type { Comparison, Condition, Operand, Test } from '@/server/model/conditions/condition';
import { OPPOSITE } from '@/server/model/conditions/goals';
import { makeRange } from '@/server/model/conditions/read-limit';
import { isSubject, makeKey, testCondition } from '@/server/model/conditions/subjects';
import { nameType } from '@/server/model/formulas/read-tests';
import { isQuantity } from '@/server/model/schema/schema';
import { type Cursor, matchWords, refuse } from './cursor';
import { findKnownAtCursor, isAtEndOfValue, isReadable, type Note } from './read-values';
import { peekQuantity, readConstant, readPhrase, readQuantity } from './read-values';
import type { Testable, Vocabulary } from './vocabulary';

type Keyword = Comparison | 'between' | 'one-of' | 'none-of' | Containment | 'missing' | 'present';
type Containment = 'includes' | 'mentions' | 'contains';

/** Some words are a test only where the condition ends with them. */
const ENDS = '(?= ?[,;)]| (?:and|or|but|unless) |$)';
const MORE = '(?:more|greater|higher|larger|bigger|longer|later) than';
const LESS = '(?:less|fewer|lower|smaller|shorter|earlier) than';

/** Of two spellings that start alike, the longer comes first. */
const KEYWORDS = (
  [
    ['at-least', `>=|≥|at least|${MORE} or equal to|(?:on|at) or after|no ${LESS}`],
    ['at-most', `<=|=<|≤|at most|${LESS} or equal to|(?:on|at) or before|no ${MORE}|up to`],
    ['is-not', '<>|!=|≠|other than'],
    ['above', `>|${MORE}|over|above|exceeds?|after`],
    ['below', `<|${LESS}|under|below|before`],
    ['between', 'between|from'],
    ['one-of', 'one of|any of|either'],
    ['none-of', 'none of|neither'],
    ['is', '==?|equal to|equals?|exactly'],
    ['includes', 'includes?'],
    ['mentions', 'mentions?'],
    ['contains', 'contains?'],
    ['missing', `(?:missing|blank|empty)${ENDS}`],
    ['present', `(?:known|present|given)${ENDS}`],
  ] as const
).map(([keyword, source]) => [keyword, matchWords(source)] as [Keyword, RegExp]);

const VERB = matchWords('is|are|was|were');
const DENIAL = matchWords("not(?! ?\\()|(?:is|are|was|does|do)n['’]t|(?:does|do) not");
const OR_MORE = matchWords(`(?:or|and) (?:more|over|above|higher|greater|later|after)${ENDS}`);
const OR_LESS = matchWords(`(?:or|and) (?:less|fewer|under|below|lower|earlier|before)${ENDS}`);
const RANGE_MARK = /^(?:\.\.|to\s|[-–]\s)/i;
const OR = /^(?:,\s*(?:n?or\s)?|n?or\s)/i;
const OR_OR_AND = /^(?:,\s*(?:(?:n?or|and)\s)?|(?:n?or|and)\s)/i;

export const startsTest = (cursor: Cursor): boolean =>
  [VERB, DENIAL, ...KEYWORDS.map(([, pattern]) => pattern)].some((one) => cursor.sees(one));

interface TestContext {
  readonly cursor: Cursor;
  readonly vocabulary: Vocabulary;
  readonly note: Note;
  /** Whether another condition starts at the cursor, which ends a list of values. */
  readonly startsCondition: () => boolean;
}

export class TestReader {
  /** Set after a test such as "mentions refund", to which "and card" can add another. */
  containment: Containment | undefined;

  constructor(
    private readonly context: TestContext,
    readonly testable: Testable,
  ) {}

  /** A value may well be spelled like a test, as "<100" and "not known" are. */
  seesKnownValue(): boolean {
    return findKnownAtCursor(this.context.cursor, this.testable.format) !== undefined;
  }

  /** Without a word for the test, it is the usual one for the column's type. */
  read(): Condition {
    const { cursor } = this.context;
    const take = (pattern: RegExp) => !this.seesKnownValue() && cursor.take(pattern) !== undefined;
    const hasVerb = take(VERB);
    const isDenied = take(DENIAL);
    const { type } = this.testable.format;
    const usual = type === 'set' ? 'includes' : type === 'text' && !hasVerb ? 'mentions' : 'is';
    const keyword = KEYWORDS.find(([, pattern]) => take(pattern))?.[0] ?? usual;
    this.containment = undefined;
    const condition = this.readAfter(keyword);
    if (!isDenied) return condition;
    this.containment = undefined;
    return this.deny(condition);
  }

  readAfter(keyword: Keyword): Condition {
    const { cursor } = this.context;
    const { format } = this.testable;
    switch (keyword) {
      case 'missing':
      case 'present':
        return this.make({ kind: keyword });
      case 'includes':
      case 'mentions':
      case 'contains':
        return this.readContainment(keyword);
      case 'one-of':
      case 'none-of':
        this.refuseSet();
        return this.makeList(
          keyword,
          this.readList(() => this.readConstant(), OR_OR_AND),
        );
      case 'between': {
        this.requireOrder();
        const least = this.readConstant();
        if (!cursor.take(/^and\s/i) && !cursor.take(RANGE_MARK))
          throw refuse(`Give both ends of the range of ${format.header}, as in “between 1 and 9”.`);
        return this.make(makeRange(format, least, this.readConstant()));
      }
      case 'is':
        return this.readEquality();
      case 'is-not':
        return this.deny(this.readEquality());
      default:
        this.requireOrder();
        return this.make({ kind: keyword, value: this.readOperand() });
    }
  }

  private make(test: Test): Condition {
    return testCondition(this.testable.subject, test);
  }

  private makeList(kind: 'one-of' | 'none-of', listed: readonly Constant[]): Condition {
    const values = [...new Map(listed.map((one) => [makeKey(one), one])).values()];
    if (values.length > 1) return this.make({ kind, values });
    return this.make({ kind: kind === 'one-of' ? 'is' : 'is-not', value: values[0]! });
  }

  /** "Is not over 5" is a test of its own, which a missing value fails like any other. */
  private deny(condition: Condition): Condition {
    const test = condition.kind === 'test' ? condition.test : undefined;
    if (test && 'value' in test && test.kind !== 'includes')
      return this.make({ kind: OPPOSITE[test.kind], value: test.value });
    if (test && 'values' in test)
      return this.make({ ...test, kind: test.kind === 'one-of' ? 'none-of' : 'one-of' });
    if (test?.kind === 'missing' || test?.kind === 'present')
      return this.make({ kind: test.kind === 'missing' ? 'present' : 'missing' });
    if (test?.kind !== 'between') return { kind: 'not', of: [condition] };
    const below = this.make({ kind: 'below', value: test.least });
    return {
      kind: 'at-least',
      count: 1,
      of: [below, this.make({ kind: 'above', value: test.most })],
    };
  }

  private readEquality(): Condition {
    const { cursor } = this.context;
    const { format } = this.testable;
    this.refuseSet();
    const compact = isQuantity(format.type) ? this.readCompactRange() : undefined;
    if (compact) return this.make(compact);
    const value = this.readOperand();
    const hasOrder = isQuantity(format.type) || format.type === 'ordered';
    if (hasOrder && cursor.take(OR_MORE)) return this.make({ kind: 'at-least', value });
    if (hasOrder && cursor.take(OR_LESS)) return this.make({ kind: 'at-most', value });
    if (isSubject(value)) return this.make({ kind: 'is', value });
    if (hasOrder && cursor.take(RANGE_MARK))
      return this.make(makeRange(format, value, this.readConstant()));
    return this.makeList(
      'one-of',
      this.readList(() => this.readConstant(), OR, value),
    );
  }

  /** "100-500" and "65+", which have no space to tell where a value ends. */
  private readCompactRange(): Test | undefined {
    const { cursor } = this.context;
    const { format } = this.testable;
    const text = peekQuantity(cursor, format);
    const [, least = '', most = ''] = /^(.+?)[-–](.+)$/.exec(text) ?? [];
    const isRange =
      !isReadable(format, text) && [least, most].every((end) => isReadable(format, end));
    if (!isRange && !text.endsWith('+')) return undefined;
    cursor.skip(text.length);
    if (!isRange) return { kind: 'at-least', value: readQuantity(format, text.slice(0, -1)) };
    return makeRange(format, readQuantity(format, least), readQuantity(format, most));
  }

  private readContainment(keyword: Containment): Condition {
    const { cursor } = this.context;
    const { format } = this.testable;
    if (isQuantity(format.type)) throw this.refuseType('so it has no words in it');
    this.containment = keyword;
    if (format.type !== 'set' || keyword === 'mentions') {
      const phrases = this.readList(() => readPhrase(cursor, format), OR);
      return this.make({ kind: 'mentions', phrases: [...new Set(phrases)] });
    }
    const of = this.readList(() => this.readConstant(), OR).map((value) =>
      this.make({ kind: 'includes', value }),
    );
    return of.length === 1 ? of[0]! : { kind: 'at-least', count: 1, of };
  }

  private readList<Item>(read: () => Item, separator: RegExp, first = read()): Item[] {
    const { cursor, startsCondition } = this.context;
    const items = [first];
    const goesOn = () =>
      cursor.take(separator) &&
      !cursor.sees(/^(?:and|but|unless)\s|^$/i) &&
      (this.seesKnownValue() || !(startsCondition() || startsTest(cursor)));
    while (cursor.attempt(goesOn)) items.push(read());
    return items;
  }

  private readConstant(): Constant {
    return readConstant(this.context.cursor, this.testable.format, this.context.note);
  }

  /** A value, or another column as in "is more than Budget". */
  private readOperand(): Operand {
    const { cursor, vocabulary } = this.context;
    const { format } = this.testable;
    const isValue =
      this.seesKnownValue() ||
      (isQuantity(format.type) && isReadable(format, peekQuantity(cursor, format)));
    const other =
      !isValue &&
      cursor.attempt(() => {
        const found = vocabulary.take(cursor);
        return cursor.isAtEnd || isAtEndOfValue(` ${cursor.rest}`) ? found : undefined;
      });
    if (!other) return this.readConstant();
    const { type } = other.format;
    if (
      isQuantity(type) !== isQuantity(format.type) ||
      (type === 'date') !== (format.type === 'date')
    )
      throw this.refuseType(`so it cannot be compared with ${other.format.header}`);
    return other.subject;
  }

  private refuseType(consequence: string) {
    const { header, type } = this.testable.format;
    return refuse(`${header} is ${nameType(type)}, ${consequence}.`);
  }

  private requireOrder(): void {
    const { type } = this.testable.format;
    if (!isQuantity(type) && type !== 'ordered')
      throw this.refuseType('so its values have no order');
  }

  private refuseSet(): void {
    if (this.testable.format.type === 'set') throw this.refuseType('so test it with “includes”');
  }
}
