/** Reads the values of a test: numbers and dates as the column writes them, categories, and phrases. */
import { nearestName } from '@/server/logic/lint/nearest';
import type { Constant } from '@/server/logic/term';
import { tokenise } from '@/server/logic/words/tokenise';
import { readLimit } from '@/server/model/conditions/read-limit';
import { isQuantity, type ValueSchema } from '@/server/model/schema/schema';
import { findKnownValue } from '@/server/model/values/known-values';
import { readValue } from '@/server/model/values/read-value';
import { type Cursor, foldName, quoteExcerpt, refuse } from './cursor';

export type Note = (text: string) => void;

const VALUES_LISTED = 8;
const QUOTED = /^(?:"((?:[^"]|"")*)"|“([^”]*)”|‘([^’]*)’(?!\p{L})|'([^']*)'(?!\p{L}))/u;
const JOINING_WORD = String.raw`\s(?:and|or|nor|but|unless)(?:\s|$)`;
const RANGE_MARK = String.raw`\sto\s|\s[-–]\s|\.\.`;
const END_OF_NAME = new RegExp(String.raw`[,;)]|${JOINING_WORD}|$`, 'i');
const END_OF_QUANTITY = new RegExp(String.raw`,\s|,$|[;)]|${JOINING_WORD}|${RANGE_MARK}|$`, 'gi');
const AT_END_OF_VALUE = new RegExp(String.raw`^(?:\s?[,;)]|${JOINING_WORD}|${RANGE_MARK}|$)`, 'i');
/** Unquoted words that hold one of these are most likely another condition with a misspelt column. */
const LOOKS_LIKE_TEST = /[<>=≤≥≠]|\s(?:is|are|mentions|includes|contains|equals|exceeds)\s/i;

export const isAtEndOfValue = (rest: string): boolean => AT_END_OF_VALUE.test(rest);

function takeQuoted(cursor: Cursor): string | undefined {
  const [whole, straight, ...others] = cursor.take(QUOTED) ?? [];
  if (whole === undefined) return undefined;
  return straight?.replaceAll('""', '"') ?? others.find((one) => one !== undefined);
}

const foldedValues = new WeakMap<readonly string[], string[]>();

/** The longest known value at the cursor. It may hold commas, "and", or signs such as `<100`. */
export function findKnownAtCursor({ rest }: Cursor, { values, keepsSpellings }: ValueSchema) {
  if (!values) return undefined;
  if (!foldedValues.has(values)) foldedValues.set(values, values.map(foldName));
  const folded = foldName(rest.slice(0, 1000));
  const names = foldedValues.get(values)!;
  return values
    .filter(
      (value, at) => rest.startsWith(value) || (!keepsSpellings && folded.startsWith(names[at]!)),
    )
    .filter((value) => value !== '' && isAtEndOfValue(rest.slice(value.length)))
    .sort(
      (a, b) => b.length - a.length || Number(rest.startsWith(b)) - Number(rest.startsWith(a)),
    )[0];
}

function takeWords(cursor: Cursor, { header }: ValueSchema): string {
  const text = cursor.skip(cursor.rest.search(END_OF_NAME)).trim();
  if (text === '') throw refuse(`Give a value to compare ${header} with.`);
  if (LOOKS_LIKE_TEST.test(text))
    throw refuse(
      `${quoteExcerpt(text)} was not understood. If it is a test, check the name of its column. If it is a value of ${header}, put it in quotation marks.`,
    );
  return text;
}

function readName(cursor: Cursor, column: ValueSchema, note: Note): Constant {
  const known = findKnownAtCursor(cursor, column);
  if (known !== undefined) {
    cursor.skip(known.length);
    return readLimit(column, known);
  }
  const quoted = takeQuoted(cursor);
  const text = quoted ?? takeWords(cursor, column);
  const value = readLimit(column, text);
  const { header, values } = column;
  if (!values || value.kind !== 'atom' || findKnownValue(column, value.name) >= 0) return value;
  if (quoted !== undefined) {
    note(`No case has “${text}” for ${header} yet.`);
    return value;
  }
  const nearest = nearestName(text, values);
  const more = values.length > VALUES_LISTED ? ' and others' : '';
  const advice = nearest
    ? `Did you mean ${nearest}?`
    : `Its values are ${values.slice(0, VALUES_LISTED).join(', ')}${more}.`;
  throw refuse(
    `No case has ${quoteExcerpt(text)} for ${header}. ${advice} To use a new value, put it in quotation marks.`,
  );
}

export const isReadable = (column: ValueSchema, text: string): boolean =>
  readValue(column, text).kind === 'value';

/** The text of the number, date or time at the cursor, which is left where it is. */
export function peekQuantity({ rest }: Cursor, column: ValueSchema): string {
  const [first, second] = rest.slice(0, 200).matchAll(END_OF_QUANTITY);
  // A date such as "March 3, 2025" has a comma of its own.
  const longer = column.type === 'date' && first![0] === ', ' && rest.slice(0, second!.index);
  return longer && isReadable(column, longer) ? longer : rest.slice(0, first!.index);
}

export function readQuantity(column: ValueSchema, text: string): Constant {
  if (text.trim() === '') throw refuse(`Give a value to compare ${column.header} with.`);
  // A cell of a table may say "<5" for 5, but in a test that would lose half of the meaning.
  if (/^[<>≤≥]|\+$/.test(text))
    throw refuse(
      `${quoteExcerpt(text)} is a test of its own, and not a value of ${column.header}.`,
    );
  return readLimit(column, text);
}

export function readConstant(cursor: Cursor, column: ValueSchema, note: Note): Constant {
  if (!isQuantity(column.type)) return readName(cursor, column, note);
  return readQuantity(
    column,
    takeQuoted(cursor) ?? cursor.skip(peekQuantity(cursor, column).length),
  );
}

/** A word or a phrase for "mentions", also in the words that a rule's sentence uses for it. */
export function readPhrase(cursor: Cursor, column: ValueSchema): string {
  const quoted = takeQuoted(cursor);
  const phrase =
    quoted ??
    takeWords(cursor, column)
      .replace(/^(.*) at the start$/i, '^$1')
      .replace(/…$/, '*');
  if (tokenise(phrase).length === 0) throw refuse(`${quoteExcerpt(phrase)} has no word in it.`);
  return phrase;
}
