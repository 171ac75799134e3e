/** Chooses how a column's dates are read: the order of day and month, the century, and counts of days. */
import type { DateOrder } from '@/server/model/schema/schema';
import { dateEvidence, formatDate, isStoredDate } from '@/server/model/values/dates';
import { expandYear, namesOtherZone, parseDate } from '@/server/model/values/dates';
import { readSerialDate } from '@/server/model/values/quantities';
import type { ColumnDraft } from './columns';
import { mayNameADate, namesABirth, namesADate, namesAnEnd } from './names';
import type { Correction } from './notes';
import { quoted } from './refusal';

/** Counts of days from 1927 to 2064. A smaller number under a date's header is more likely a year. */
const isLikelySerial = (text: string) => /^[1-5]\d{4}([.,]\d+)?$/.test(text);
/** Spreadsheets take 29 for 2029 and 30 for 1930. The reader has no clock, so it follows them. */
const LATEST_PAST_YEAR = 2029;
const LATEST_FUTURE_START = 2068;

const ORDER_CORRECTIONS: Record<DateOrder, Correction> = {
  'day-first': { label: 'Read the day first', column: { dateOrder: 'day-first' } },
  'month-first': { label: 'Read the month first', column: { dateOrder: 'month-first' } },
};

/** Whether a column of plain numbers holds dates: as a spreadsheet counts days, or as 20250401. */
export function detectNumberedDates({ cells, texts, notes }: ColumnDraft): boolean {
  const isNamed = namesADate(cells.header);
  if (!isNamed && !mayNameADate(cells.header)) return false;
  const present = texts.filter((text) => text !== null);
  const areSerials = present.every(isLikelySerial);
  if (!areSerials && !present.every((text) => /^\d{8}$/.test(text) && isStoredDate(Number(text))))
    return false;
  const example = present[0]!;
  const date = formatDate(areSerials ? readSerialDate(example)! : Number(example));
  if (!isNamed) {
    notes.push({
      kind: 'guessed',
      message: `${quoted(cells.name)} is read as numbers, though ${example} could also be the date ${date}.`,
      example,
      corrections: [{ label: 'Read it as dates', column: { type: 'date' } }],
    });
    return false;
  }
  notes.push({
    kind: 'guessed',
    message: `${quoted(cells.name)} is read as dates because of its header, so ${example} is ${date}${areSerials ? ', as a spreadsheet counts days' : ''}.`,
    example,
    corrections: [{ label: 'Read it as numbers', column: { type: 'number' } }],
  });
  return true;
}

export function chooseDateFormat(draft: ColumnDraft) {
  const { cells, texts, written, reading, notes } = draft;
  const dateOrder = reading.dateOrder ?? chooseDateOrder(draft);
  const zoned = written.slice(0, 1000).find(namesOtherZone);
  const moment = zoned && parseDate(zoned, dateOrder ?? 'day-first');
  if (moment) {
    const message = `The times in ${quoted(cells.name)} are converted to UTC, so ${quoted(zoned)} is ${formatDate(moment)}.`;
    notes.push({ kind: 'guessed', message, example: zoned, corrections: [] });
  }
  return {
    dateOrder,
    centuryStart: reading.centuryStart ?? chooseCentury(draft, dateOrder ?? 'day-first'),
    serialDates: texts.some((text) => text !== null && isLikelySerial(text)) || undefined,
  };
}

function chooseDateOrder({ cells, written, conventions, notes }: ColumnDraft) {
  const { order: own, isProven, ambiguous: example } = dateEvidence(written);
  const order = own ?? conventions.dateOrder;
  if (isProven || example === undefined) return order;
  const subject = `${quoted(example)} in ${quoted(cells.name)}`;
  if (!order) {
    const message = `Does ${subject} have the day or the month first?`;
    notes.push({
      kind: 'question',
      message,
      example,
      corrections: Object.values(ORDER_CORRECTIONS),
    });
    return undefined;
  }
  const isDayFirst = order === 'day-first';
  notes.push({
    kind: 'guessed',
    message: `${subject} is read with the ${isDayFirst ? 'day' : 'month'} first, as ${own ? 'dates with dots usually are' : 'other dates in the file are'}.`,
    example,
    corrections: [ORDER_CORRECTIONS[isDayFirst ? 'month-first' : 'day-first']],
  });
  return order;
}

/** The shortest run of years that has all these last two digits. It may pass 99, as 95 to 105 does. */
function findRun(digits: ReadonlySet<number>): [first: number, last: number] {
  const sorted = [...digits].sort((one, other) => one - other);
  const runs = sorted.map((first, at): [number, number] => [
    first,
    at === 0 ? sorted.at(-1)! : sorted[at - 1]! + 100,
  ]);
  return runs.reduce((best, run) => (run[1] - run[0] < best[1] - best[0] ? run : best));
}

/** The first of the hundred years in which years with these last two digits are placed. */
function placeYears(digits: ReadonlySet<number>, header: string): number {
  const [first, last] = findRun(digits);
  // The run is kept in one piece, with room for later files that reach a little further back.
  const keepRun = (usual: number, room: number) => {
    const century = Math.floor(room / 100) * 100;
    const from = century + first;
    return from >= usual && century + last < usual + 100
      ? usual
      : Math.max(from - 10, century + last - 99);
  };
  if (namesABirth(header)) return keepRun(LATEST_PAST_YEAR - 99, LATEST_PAST_YEAR - last);
  if (namesAnEnd(header)) return keepRun(1980, LATEST_FUTURE_START - first);
  const hasYearFrom = (from: number) => [...digits].some((year) => year >= from && year < from + 5);
  return hasYearFrom(45) && hasYearFrom(50) ? keepRun(1950, LATEST_PAST_YEAR - first) : 1950;
}

function chooseCentury({ cells, written, notes }: ColumnDraft, order: DateOrder) {
  const examples = new Map<number, string>();
  for (const text of written) {
    if (/^\d{4}|[-/. ]\d{4}(?:$|[ ,T])/.test(text)) continue;
    const [early, late] = [1900, 2000].map((start) => parseDate(text, order, start));
    if (early && late && early !== late) examples.set(Math.floor(early / 10_000) % 100, text);
  }
  if (examples.size === 0) return undefined;
  const centuryStart = placeYears(new Set(examples.keys()), cells.header);
  const years = [...examples.keys()].map((digits) => expandYear(digits, centuryStart));
  const [from, to] = [Math.min(...years), Math.max(...years)];
  const other = from < 2000 ? 2000 : 1900;
  notes.push({
    kind: 'guessed',
    message: `The years in ${quoted(cells.name)} have two digits, and are read as ${from === to ? from : `${from} to ${to}`}.`,
    example: examples.get(from % 100),
    corrections: [
      { label: `Read them as years from ${other} on`, column: { centuryStart: other } },
    ],
  });
  return centuryStart;
}
