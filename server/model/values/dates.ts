import type { DateOrder } from '../schema/schema';

/** The first letters of each month in English, German, French, Spanish, Italian and Dutch. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^o[ckt]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME =
  /(?:,? (?:at )?|t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:z|utc|gmt|([-+]\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|年(\d\d?)月(\d\d?)日)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?[- /]?(\p{L}{3,10})\.?,?[- /]?(\d{4}|\d\d)$/u;
const NAME_AND_DAY = /^(\p{L}{3,10})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4}|\d\d)$/u;
const LONGEST = 48;

type Day = [year: number, month: number, day: number];

/** POSIX's rule for two digits: 69 is 1969 and 68 is 2068. */
function fullYear(text = ''): number {
  const year = Number(text);
  return text.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

const monthNamed = (name = '') => MONTHS.findIndex((month) => month.test(name)) + 1;

function parseDay(text: string, order: DateOrder): Day | null {
  let match = YEAR_FIRST.exec(text);
  if (match) return [Number(match[1]), Number(match[3] ?? match[5]), Number(match[4] ?? match[6])];
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [Number(match[1]), Number(match[3]), fullYear(match[4])];
    return order === 'day-first' ? [year, second, first] : [year, first, second];
  }
  if ((match = DAY_AND_NAME.exec(text))) {
    return [fullYear(match[3]), monthNamed(match[2]), Number(match[1])];
  }
  match = NAME_AND_DAY.exec(text);
  return match && [fullYear(match[3]), monthNamed(match[1]), Number(match[2])];
}

/** The date that the text spells, as YYYYMMDD.hhmmss, or null. A time with a zone becomes UTC. */
export function parseDate(spelling: string, order: DateOrder): number | null {
  if (spelling.length < 6 || spelling.length > LONGEST) return null;
  const text = spelling.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const time = TIME.exec(text);
  const parts = parseDay(time ? text.slice(0, time.index) : text, order);
  if (!parts) return null;
  const [year, month, day] = parts;
  const date = new Date(Date.UTC(year, month - 1, day));
  if (year < 1000 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return null;
  if (!time) return year * 10_000 + month * 100 + day;

  const [, hours, minutes, seconds = 0, half, zoneHours = '0', zoneMinutes = 0] = time;
  if (Number(hours) > 24 || Number(minutes) > 59 || Number(seconds) > 60) return null;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const zone = Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours.startsWith('-') ? -1 : 1);
  date.setUTCHours(hour, Number(minutes) - zone, Number(seconds));
  return Number(date.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '.'));
}

export interface DateEvidence {
  /** The order that the texts prove, if they prove one. */
  readonly order?: DateOrder;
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
  // Where dates are written with dots, the day comes first.
  if (proven.size === 0 && ambiguous && onlyDots) return { order: 'day-first', ambiguous };
  return { order: proven.size === 1 ? [...proven][0] : undefined, ambiguous };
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
