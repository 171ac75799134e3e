/** Dates, with or without a time of day. They are stored as the number YYYYMMDD.hhmmss. */
import type { DateOrder } from '../schema/schema';

/** The first letters of each month in English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yigj]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
/** Hours ahead of UTC. Names that stand for several zones, such as IST, are not listed. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2 },
    ...{ eet: 2, oez: 2, eest: 3, oesz: 3, msk: 3, sgt: 8, hkt: 8, jst: 9, kst: 9 },
    ...{ aest: 10, aedt: 11, nzst: 12, nzdt: 13, edt: -4, est: -5, cdt: -5, cst: -6 },
    ...{ mdt: -6, mst: -7, pdt: -7, pst: -8 },
  }),
);
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |\p{L}{2,10}\.?, (?=\d\d?\D))/u;
const TIME =
  /(?:,? (?:at |um |à |- )?|t)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?|uhr)? ?([a-z]{1,4})? ?(?:([-+−])(\d\d?):?(\d\d)?)?(?: \([^()]*\)| utc|\[[^[\]]*\])?$/;
/** The `date` command writes the year after the time. */
const YEAR_AFTER_TIME = /^(\p{L}{3} \d\d?)( \d\d:\d\d.*)( \d{4})$/u;
const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const YEAR_FIRST =
  /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const YEAR_AND_NAME = /^(\d{4})[- /](\p{L}{3,10})\.?[- /](\d\d?)$/u;
const DAY_AND_NAME =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[- /])?(\p{L}{3,10})\.?,?(?: de |[- /])?(\d{4}|\d\d)$/u;
const NAME_AND_DAY = /^(\p{L}{3,10})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4}|\d\d)$/u;
const LONGEST = 80;
const DAY_MILLISECONDS = 86_400_000;

/** POSIX's rule for a year of two digits: 69 is 1969 and 68 is 2068. */
export const USUAL_CENTURY_START = 1969;

/** The year that ends in these two digits, among the hundred years from `centuryStart` on. */
export const expandYear = (digits: number, centuryStart: number): number =>
  centuryStart + ((digits - (centuryStart % 100) + 100) % 100);

type Day = [year: number, month: number, day: number];

const findMonth = (name = '') => MONTHS.findIndex((month) => month.test(name)) + 1;

function parseDay(text: string, order: DateOrder, centuryStart: number): Day | null {
  const readYear = (digits = '') =>
    digits.length > 2 ? Number(digits) : expandYear(Number(digits), centuryStart);
  let match = YEAR_FIRST.exec(text);
  if (match) return [Number(match[1]), Number(match[3] ?? match[5]), Number(match[4] ?? match[6])];
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [Number(match[1]), Number(match[3]), readYear(match[4])];
    return order === 'day-first' ? [year, second, first] : [year, first, second];
  }
  if ((match = DAY_AND_NAME.exec(text)))
    return [readYear(match[3]), findMonth(match[2]), Number(match[1])];
  if ((match = YEAR_AND_NAME.exec(text)))
    return [Number(match[1]), findMonth(match[2]), Number(match[3])];
  match = NAME_AND_DAY.exec(text);
  return match && [readYear(match[3]), findMonth(match[1]), Number(match[2])];
}

function storeMoment(date: Date): number {
  const day = date.getUTCFullYear() * 10_000 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
  const time = date.getUTCHours() * 10_000 + date.getUTCMinutes() * 100 + date.getUTCSeconds();
  // Both are whole numbers that a double holds exactly, so this is the double nearest to the decimal.
  return (day * 1e6 + time) / 1e6;
}

const simplify = (spelling: string) =>
  spelling
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(WEEKDAY, '')
    .replace(YEAR_AFTER_TIME, '$1$3$2');

/** The date that the text spells, as YYYYMMDD.hhmmss, or null. A time with a zone becomes UTC. */
export function parseDate(
  spelling: string,
  order: DateOrder,
  centuryStart = USUAL_CENTURY_START,
): number | null {
  if (spelling.length < 6 || spelling.length > LONGEST) return null;
  const isPlain = ISO_DAY.test(spelling);
  const text = isPlain ? spelling : simplify(spelling);
  const time = isPlain ? null : TIME.exec(text);
  const parts = parseDay(time ? text.slice(0, time.index) : text, order, centuryStart);
  if (!parts) return null;
  const [year, month, day] = parts;
  const date = new Date(Date.UTC(year, month - 1, day));
  if (year < 1000 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return null;
  if (!time) return storeMoment(date);

  const [, hours, minutes, seconds = 0, half, zoneName = 'z', sign, zoneHours, zoneMinutes] = time;
  const named = ZONES.get(zoneName);
  if (named === undefined || Number(hours) > 24 || Number(minutes) > 59 || Number(seconds) > 60)
    return null;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const offset = Number(zoneHours) * 60 + Number(zoneMinutes ?? 0);
  const ahead = sign === undefined ? named * 60 : sign === '+' ? offset : -offset;
  date.setUTCHours(hour, Number(minutes) - ahead, Number(seconds));
  return storeMoment(date);
}

/** Whether the text of a date names a zone whose clocks differ from UTC. */
export function namesOtherZone(spelling: string): boolean {
  const [, , , , , name = 'z', , hours = 0, minutes = 0] = TIME.exec(simplify(spelling)) ?? [];
  return Boolean(ZONES.get(name)) || Number(hours) + Number(minutes) > 0;
}

/**
 * The date that a spreadsheet's count of days stands for, or null if it is not between the years
 * 1900 and 9999. The usual system counts a 29 February 1900, which never was (ECMA-376, 18.17.4).
 */
export function convertSerialDate(serial: number, countsFrom1904 = false): number | null {
  const days = countsFrom1904 ? serial + 1462 : serial + Number(serial < 60);
  const milliseconds = Math.round(days * 86_400) * 1000 - 25_569 * DAY_MILLISECONDS;
  const date = new Date(milliseconds);
  return serial >= 0 && date.getUTCFullYear() <= 9999 ? storeMoment(date) : null;
}

export interface DateEvidence {
  /** The order that the texts prove or, where they are written with dots, suggest. */
  readonly order?: DateOrder;
  readonly isProven: boolean;
  /** A text such as 03/04/2021 that is a different date under each order. */
  readonly ambiguous?: string;
}

export function dateEvidence(texts: readonly string[]): DateEvidence {
  const proven = new Set<DateOrder>();
  let ambiguous: string | undefined;
  let onlyDots = true;
  for (const text of texts) {
    if (!/^\D{0,11}\d\d?[-/.] ?\d\d?[-/.]/.test(text)) continue;
    const dayFirst = parseDate(text, 'day-first');
    const monthFirst = parseDate(text, 'month-first');
    if (dayFirst === monthFirst) continue;
    if (monthFirst === null) proven.add('day-first');
    else if (dayFirst === null) proven.add('month-first');
    else ambiguous ??= text;
    onlyDots &&= !/^\D*\d+[-/]/.test(text);
  }
  const isProven = proven.size === 1;
  if (proven.size === 0 && ambiguous && onlyDots)
    return { order: 'day-first', isProven, ambiguous };
  return { order: isProven ? [...proven][0] : undefined, isProven, ambiguous };
}

/** Spells a stored date as ISO 8601 does, with its time of day if it has one. */
export function formatDate(value: number): string {
  const digits = value.toFixed(6).padStart(15, '0');
  const iso = digits.replace(/^(\d+)(\d\d)(\d\d)\.(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6');
  return iso.replace(' 00:00:00', '');
}

/** Whether the number is a day of the calendar, written as YYYYMMDD.hhmmss. */
export const isStoredDate = (value: number): boolean =>
  parseDate(formatDate(value), 'day-first') === value;
