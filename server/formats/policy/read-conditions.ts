/** Reads conditions that are joined by "and", "or", "not" and "at least N of". */
import { LIMITS } from '@/server/limits';
import type { Condition } from '@/server/model/conditions/condition';
import { Cursor, matchWords, quoteExcerpt, refuse } from './cursor';
import { startsTest, TestReader } from './read-test';
import type { Note } from './read-values';
import type { Testable, Vocabulary } from './vocabulary';

const NOT = /^(?:not ?(?=\()|it is not true that\s)/i;
const SEVERAL = /^at least (\d+) of(?: these| the following)?(?: hold| are true)?:? ?\(/i;
const JOINER = /^(?:,\s*)?(and|or|but)\s|^,/i;
const UNLESS = /^(?:,\s*)?unless\s/i;
const EITHER = matchWords('either');
/** A cell that holds one of these tests nothing. */
const ANYTHING = /^(?:|[-–—*]|any|anything)$/i;
/** A range as DMN writes it. A square bracket that faces the number includes it. */
const INTERVAL = /^([[(\]])\s*([^.]+(?:\.[^.]+)*)\.\.(.+?)\s*([[)\]])$/;
const FIRST_TEST_WORD =
  /\s*[<>=≤≥≠!]|\s(?:is|are|was|does|mentions|includes|contains|equals|exceeds|over|under|above|below|at|between)\b|$/i;

const allOf = (of: readonly Condition[]): Condition =>
  of.length === 1 ? of[0]! : { kind: 'at-least', count: of.length, of };

class ConditionsReader {
  private readonly cursor: Cursor;
  /** Reads the tests of the column that was named last, as "and under 500" needs. */
  private tests: TestReader | undefined;
  private depth = 0;

  /** With `only`, the text is a cell, and all of it is about that column. */
  constructor(
    text: string,
    private readonly vocabulary: Vocabulary,
    private readonly note: Note,
    private readonly only?: Testable,
  ) {
    this.cursor = new Cursor(text);
    this.tests = only && this.openTests(only);
  }

  readAll(): Condition[] {
    const conditions = this.readJoined();
    if (this.cursor.take(UNLESS)) conditions.push({ kind: 'not', of: this.readJoined() });
    if (this.cursor.isAtEnd) return conditions;
    throw refuse(`${quoteExcerpt(this.cursor.rest)} was not understood.`);
  }

  private openTests(testable: Testable): TestReader {
    const { cursor, vocabulary, note } = this;
    const startsCondition = () =>
      [NOT, SEVERAL, /^\(/].some((one) => cursor.sees(one)) ||
      cursor.lookAhead(() => this.takeColumn() !== undefined);
    return new TestReader({ cursor, vocabulary, note, startsCondition }, testable);
  }

  /** A name counts as a column only if a test follows it, since it could also be a value. */
  private takeColumn(): Testable | undefined {
    return this.cursor.attempt(() => {
      if (this.only && this.cursor.sees(/^\[/)) return undefined;
      const found = this.vocabulary.take(this.cursor);
      return found && startsTest(this.cursor) ? found : undefined;
    });
  }

  /** People disagree on whether "and" binds more tightly than "or", so a mix needs brackets. */
  private readJoined(): Condition[] {
    const { cursor } = this;
    if (!this.only) cursor.take(EITHER);
    const parts = [this.readOne()];
    const joiners = new Set<string>();
    for (let found; !cursor.sees(UNLESS) && (found = cursor.take(JOINER));) {
      const joiner = found[1]?.toLowerCase().replace('but', 'and');
      if (joiner) joiners.add(joiner);
      parts.push(this.readOne(joiner ?? ','));
    }
    if (joiners.size > 1)
      throw refuse(
        'This mixes “and” with “or”, so it can be read in two ways. Put brackets around what belongs together.',
      );
    if (this.only && parts.length > 1 && joiners.size === 0)
      throw refuse('Join the tests with “and” or with “or”. A comma could mean either.');
    return joiners.has('or')
      ? [{ kind: 'at-least', count: 1, of: parts.map(allOf) }]
      : parts.flat();
  }

  private readOne(joiner?: string): Condition[] {
    const { cursor } = this;
    if (this.only && this.tests!.seesKnownValue() && joiner !== 'and') return [this.tests!.read()];
    const column = this.takeColumn();
    if (!column) {
      const group = this.readGroup();
      if (group) return group;
    } else if (this.only && column !== this.only) {
      const [own, other] = [this.only, column].map(({ format }) => format.header);
      throw refuse(`This cell is about ${own}. A test of ${other} belongs in its own column.`);
    } else this.tests = this.openTests(column);

    const { tests } = this;
    const isBare = tests?.seesKnownValue() || !startsTest(cursor);
    if (tests && (column || !isBare || (this.only && joiner !== 'and'))) return [tests.read()];
    if (tests?.containment && joiner === 'and') return [tests.readAfter(tests.containment)];
    throw this.refuseUnknown();
  }

  private readGroup(): Condition[] | undefined {
    const { cursor } = this;
    if (![NOT, SEVERAL, /^\(/].some((one) => cursor.sees(one))) return undefined;
    if (++this.depth > LIMITS.formulaDepth) throw refuse('This has too many brackets.');
    const conditions = cursor.take(NOT)
      ? [{ kind: 'not', of: this.readOne() } as const]
      : this.readBracketed();
    this.depth--;
    return conditions;
  }

  private readBracketed(): Condition[] {
    const { cursor } = this;
    const wanted = cursor.take(SEVERAL)?.[1];
    if (wanted === undefined) cursor.take(/^\(/);
    const parts = [this.readJoined()];
    while (wanted !== undefined && cursor.take(/^;/)) parts.push(this.readJoined());
    if (!cursor.take(/^\)/))
      throw refuse(
        cursor.isAtEnd
          ? 'A bracket is not closed.'
          : `${quoteExcerpt(cursor.rest)} was not understood.`,
      );
    if (wanted === undefined) return parts[0]!;
    const count = Number(wanted);
    if (count >= 1 && count <= parts.length)
      return [{ kind: 'at-least', count, of: parts.map(allOf) }];
    throw refuse(
      `“At least ${wanted} of” needs a number from 1 to that of its conditions, with semicolons between them.`,
    );
  }

  private refuseUnknown() {
    const { cursor, vocabulary, tests } = this;
    if (cursor.isAtEnd) return refuse('A condition is missing at the end.');
    if (tests && (this.only || tests.seesKnownValue()))
      return refuse(
        `${tests.testable.format.header} has only one value in each case. For any one of several, join them with “or”.`,
      );
    const named = cursor.lookAhead(() => vocabulary.take(cursor))?.format.header;
    const name = cursor.rest.slice(0, cursor.rest.search(FIRST_TEST_WORD));
    if (named && (name === cursor.rest || vocabulary.find(name)))
      return refuse(
        `${quoteExcerpt(cursor.rest)} does not say how ${named} is tested. Use words such as “is”, “is over” or “mentions”.`,
      );
    return refuse(vocabulary.explainUnknown(name || cursor.rest));
  }
}

/** Reads a text such as "Amount is over $1,000 and Category is equipment". */
export function readConditions(text: string, vocabulary: Vocabulary, note: Note): Condition[] {
  if (ANYTHING.test(text.trim())) return [];
  return new ConditionsReader(text, vocabulary, note).readAll();
}

/** Reads a text such as "> 1000" or "travel, meals" as the tests of one column. */
export function readCell(
  given: string,
  column: Testable,
  vocabulary: Vocabulary,
  note: Note,
): Condition[] {
  const text = given.trim();
  const isValue = column.format.values?.includes(text);
  if (ANYTHING.test(text) && !isValue) return [];
  const [, opening, least, most, closing] = (!isValue && INTERVAL.exec(text)) || [];
  const spelled = opening
    ? `${opening === '[' ? '>=' : '>'} ${least} and ${closing === ']' ? '<=' : '<'} ${most}`
    : text;
  return new ConditionsReader(spelled, vocabulary, note, column).readAll();
}
