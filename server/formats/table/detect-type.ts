/** Finds a column's type from its values and its header. The narrower types are tried first. */
import type { ColumnType, DecimalMark } from '@/server/model/schema/schema';
import { parseDate } from '@/server/model/values/dates';
import { parseNumber } from '@/server/model/values/numbers';
import { isNoQuantity } from '@/server/model/values/spellings';
import { parseDuration, parseTime } from '@/server/model/values/times';
import type { ColumnDraft } from './columns';
import { detectNumberedDates } from './date-format';
import { mayNameAnId, namesACode, namesAMeasure, namesAnId } from './names';
import type { ColumnNote } from './notes';
import { makeAmountTest, surveyAmounts } from './number-format';
import { quoted } from './refusal';
import { suggestOrder } from './scales';
import { detectSet } from './sets';
import { listDistinctValues } from './spellings';
import type { TypedCell } from './table';
import { chooseTimeOrDuration } from './time-format';

/** A few slips of the keyboard do not turn a column of numbers or dates into categories. */
const QUANTITY_SHARE = 0.9;
/** With no more distinct values than this, 1, 2, 3 and "more" are categories. */
const FEW_VALUES = 8;
/** Zero-padded numbers with no more distinct values than this are codes. */
const FEW_CODES = 20;
/** In fewer rows than this, it says nothing that no value repeats. */
const ENOUGH_ROWS = 8;
const LONG_TEXT = 40;
/** A column with more spellings than this is not searched for a scale. */
const MOST_SCALE_SPELLINGS = 200;

const isDate = (text: string) =>
  (parseDate(text, 'day-first') ?? parseDate(text, 'month-first')) !== null;

export function detectType(draft: ColumnDraft, mark: DecimalMark, isFirst: boolean): ColumnType {
  const { header, counts, cells, typed } = draft.cells;
  const { texts } = draft;
  const present = texts.filter((text) => text !== null);
  if (present.length === 0) return 'category';
  // Spellings differ from each other, so only tidying or typed cells can make two texts the same.
  const areAsWritten =
    !typed && texts.every((text, at) => text === null || text === draft.cells.spellings[at]);
  const distinct = areAsWritten ? present.length : new Set(present).size;
  const unique = distinct === cells.length;
  if (namesAnId(header) && (distinct > 2 || unique || /id$/i.test(header))) return 'id';

  /** Whether nearly all cells are typed cells of these types, or texts that pass the test. */
  const holds = (types: readonly TypedCell['type'][], test: (text: string) => boolean) => {
    let [good, bad] = [0, 0];
    for (let at = 0; at < texts.length; at++) {
      const [text, cell] = [texts[at]!, typed?.[at]];
      if (text === null) continue;
      if (cell ? types.includes(cell.type) : test(text)) good += counts[at]!;
      else if (!isNoQuantity(text)) bad += counts[at]!;
      if (bad > Math.max(1, cells.length * (1 - QUANTITY_SHARE))) return false;
    }
    if (bad === 0) return good > 0;
    // A workbook's own types are better evidence than a few texts are.
    if (bad === 1 && (distinct > FEW_VALUES / 2 || (typed && types[0] !== 'number' && good > 1)))
      return true;
    return distinct > FEW_VALUES && good >= (good + bad) * QUANTITY_SHARE;
  };
  if (holds(['date'], isDate)) return 'date';
  if (unique && cells.length > 1 && mayNameAnId(header) && (isFirst || header.trim() !== '')) {
    if (present.every((text) => /^\d+$/.test(text) || parseNumber(text, mark) === null))
      return 'id';
  }
  if (detectSet(draft)) return 'set';

  const isDuration = (text: string) => parseDuration(text, mark) !== null;
  const isAmount = makeAmountTest(draft, mark);
  if (holds(['number'], isAmount)) {
    const { units, areBands } = surveyAmounts(draft, mark);
    if (units.length > 1 && holds(['duration'], isDuration))
      return chooseTimeOrDuration(draft, { areTimes: false, areDurations: true });
    if (detectNumberedDates(draft)) return 'date';
    if (!areBands) return detectCodes(draft, present, unique, isFirst) ?? 'number';
  }
  const areTimes = holds(['time'], (text) => parseTime(text) !== null && !/^[\d.]+$/.test(text));
  const areDurations = holds(['duration', 'time'], isDuration);
  if (areTimes || areDurations) return chooseTimeOrDuration(draft, { areTimes, areDurations });

  const isFew = present.length <= MOST_SCALE_SPELLINGS && draft.reading.mergeSpellings !== false;
  if (isFew && suggestOrder(listDistinctValues(texts, counts))) return 'ordered';
  noteMostly(draft, 'number', isAmount);
  noteMostly(draft, 'date', isDate);
  const longText = present.reduce((sum, text) => sum + text.length, 0) > LONG_TEXT * present.length;
  if (unique && isFirst && !longText && cells.length >= ENOUGH_ROWS) return 'id';
  const filled = counts.reduce((sum, n, index) => (texts[index] === null ? sum : sum + n), 0);
  const hardlyRepeats = filled >= 2 * ENOUGH_ROWS && distinct > filled * QUANTITY_SHARE;
  return hardlyRepeats || (longText && distinct > filled / 2) ? 'text' : 'category';
}

/** Says why a column whose values are mostly numbers or dates is not read as such. */
function noteMostly(draft: ColumnDraft, type: 'number' | 'date', test: (text: string) => boolean) {
  const { cells, texts, notes } = draft;
  const sample = texts.slice(0, MOST_SCALE_SPELLINGS);
  const others = sample.filter(
    (text, at): text is string => text !== null && cells.typed?.[at]?.type !== type && !test(text),
  );
  const fitting = sample.filter((text) => text !== null).length - others.length;
  if (others.length === 0 || fitting <= others.length) return;
  notes.push({
    kind: 'guessed',
    message: `${quoted(cells.name)} is not read as ${type}s, because it also has values such as ${quoted(others[0]!)}.`,
    example: others[0],
    corrections: [{ label: `Read it as ${type}s, with those missing`, column: { type } }],
  });
}

/** Digits are not always amounts: 00140 can be an id or a postcode, and 1, 2, 3 can count rows. */
function detectCodes(
  { cells: { name, header }, notes }: ColumnDraft,
  texts: readonly string[],
  unique: boolean,
  isFirst: boolean,
): ColumnType | undefined {
  if (!texts.every((text) => /^\d+$/.test(text))) return undefined;
  const padded = texts.some((text) => /^0\d/.test(text));
  const inexact = texts.some((text) => !Number.isSafeInteger(Number(text)));
  if (namesAMeasure(header) && !padded) return undefined;
  if (padded || inexact || namesACode(header)) {
    if (unique) return 'id';
    const oneWidth = texts.every((text) => text.length === texts[0]!.length);
    const few = oneWidth && texts[0]!.length > 2 && texts.length <= FEW_CODES;
    if (!inexact && !few && !namesACode(header)) return undefined;
    const note: ColumnNote = {
      kind: 'guessed',
      message: `${quoted(name)} is read as a category, because its digits look like codes.`,
      corrections: [{ label: 'Read it as numbers', column: { type: 'number' } }],
    };
    notes.push(note);
    return 'category';
  }
  const countsRows = texts.every((text, index) => Number(text) === Number(texts[0]) + index);
  return isFirst && unique && countsRows && texts.length >= ENOUGH_ROWS ? 'id' : undefined;
}
