import { dateEvidence, parseDate } from '@/server/model/values/dates';
import { mayNameAnId, namesACode, namesAMeasure, namesAnId } from './names';
import { numberEvidence, parseNumber } from '@/server/model/values/numbers';
import { isNoQuantity } from '@/server/model/values/spellings';
import { mergeSpellings, presentTexts } from './spellings';
import type { ColumnType, DateOrder, DecimalMark } from '@/server/model/schema/schema';
import type { Cells, Column, ColumnOptions } from './table';

/** A few slips of the keyboard do not turn a column of numbers or dates into categories. */
const QUANTITY_SHARE = 0.9;
/** With no more distinct values than this, 1, 2, 3 and "more" are categories. */
const FEW_VALUES = 8;
/** Zero-padded numbers with no more distinct values than this are codes. */
const FEW_CODES = 20;
/** In fewer rows than this, it says nothing that no value repeats. */
const ENOUGH_ROWS = 8;
const LONG_TEXT = 40;

/** What the rest of the table suggests, for a column that does not settle it. */
export interface Conventions {
  readonly decimalMark: DecimalMark;
  readonly dateOrder?: DateOrder;
}

export type ColumnReading = Omit<ColumnOptions, 'name'> & {
  /** Values that rules or an earlier import already spell in a certain way. */
  readonly known?: readonly string[];
};

/** Gives each spelling of a column its meaning. */
export function interpret(
  cells: Cells,
  reading: ColumnReading,
  conventions: Conventions,
  isFirst = false,
): Column {
  const texts = presentTexts(cells);
  const present = texts.filter((text) => text !== null);
  const decimalMark =
    reading.decimalMark ?? numberEvidence(present).mark ?? conventions.decimalMark;
  const dateOrder = reading.dateOrder ?? dateEvidence(present).order ?? conventions.dateOrder;
  const number = (text: string) => parseNumber(text, decimalMark);
  const date = (text: string) =>
    parseDate(text, dateOrder ?? 'day-first') ??
    // 04/25/2021 can only mean one day, whatever its neighbours do.
    parseDate(text, dateOrder === 'month-first' ? 'day-first' : 'month-first');

  const type = reading.type ?? detectType(cells, texts, { number, date }, isFirst);
  const { name, header, position, spellings, counts } = cells;
  const column = { name, header, position, spellings, counts, cells: cells.cells, type };
  const parsed = (parse: Parse) => texts.map((text) => (text === null ? null : parse(text)));
  if (type === 'number') return { ...column, decimalMark, meanings: parsed(number) };
  if (type === 'date') return { ...column, dateOrder, meanings: parsed(date) };
  const merge = type === 'category' && reading.mergeSpellings !== false;
  if (merge) return { ...column, meanings: mergeSpellings(texts, counts, reading.known) };
  return { ...column, meanings: texts, ...(type === 'category' && { keepsSpellings: true }) };
}

type Parse = (text: string) => number | null;

function detectType(
  { header, counts, cells }: Cells,
  texts: readonly (string | null)[],
  parse: { number: Parse; date: Parse },
  isFirst: boolean,
): ColumnType {
  const present = texts.filter((text) => text !== null);
  if (present.length === 0) return 'category';
  const distinct = new Set(present).size;
  const unique = distinct === cells.length;
  if (namesAnId(header) && (distinct > 2 || unique || /id$/i.test(header))) return 'id';

  const reads = (read: Parse) => {
    let [good, bad] = [0, 0];
    for (const [index, text] of texts.entries()) {
      if (text === null || isNoQuantity(text)) continue;
      if (read(text) === null) bad += counts[index]!;
      else good += counts[index]!;
      if (bad > Math.max(1, cells.length * (1 - QUANTITY_SHARE))) return false;
    }
    if (bad === 0) return good > 0;
    if (bad === 1 && distinct > FEW_VALUES / 2) return true;
    return distinct > FEW_VALUES && good >= (good + bad) * QUANTITY_SHARE;
  };
  if (reads(parse.date)) return 'date';
  if (unique && cells.length > 1 && mayNameAnId(header) && (isFirst || header.trim() !== '')) {
    if (present.every((text) => /^\d+$/.test(text) || parse.number(text) === null)) return 'id';
  }
  if (reads(parse.number)) return typeOfDigits(header, present, unique, isFirst);

  const longText = present.join('').length > LONG_TEXT * present.length;
  if (unique && isFirst && !longText && cells.length >= ENOUGH_ROWS) return 'id';
  const filled = counts.reduce((sum, n, index) => (texts[index] === null ? sum : sum + n), 0);
  const hardlyRepeats = filled >= 2 * ENOUGH_ROWS && distinct > filled * QUANTITY_SHARE;
  return hardlyRepeats || (longText && distinct > filled / 2) ? 'text' : 'category';
}

/** Digits are not always amounts: 00140 can be an id or a postcode, and 1, 2, 3 can count rows. */
function typeOfDigits(
  header: string,
  texts: readonly string[],
  unique: boolean,
  isFirst: boolean,
): ColumnType {
  if (!texts.every((text) => /^\d+$/.test(text))) return 'number';
  const padded = texts.some((text) => /^0\d/.test(text));
  const inexact = texts.some((text) => !Number.isSafeInteger(Number(text)));
  if (namesAMeasure(header) && !padded) return 'number';
  if (padded || inexact || namesACode(header)) {
    if (unique) return 'id';
    const oneWidth = texts.every((text) => text.length === texts[0]!.length);
    const few = oneWidth && texts[0]!.length > 2 && texts.length <= FEW_CODES;
    return inexact || few || namesACode(header) ? 'category' : 'number';
  }
  const countsRows = texts.every((text, index) => Number(text) === Number(texts[0]) + index);
  return isFirst && unique && countsRows && texts.length >= ENOUGH_ROWS ? 'id' : 'number';
}
