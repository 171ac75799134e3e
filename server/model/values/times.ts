/** Times of day and durations. Both are stored as a number of hours. */
import type { ClockUnit, DecimalMark } from '../schema/schema';
import { parseNumber } from './numbers';
import { findUnit } from './units';

const TIME_OF_DAY =
  /^t?(\d\d?)(?:(?:[:.]| ?[h時时] ?)([0-5]\d)分?(?:[:.]([0-5]\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m?\.?|(h|hrs?|uhr|uur|o'clock|時|时))?$/;
/** A time of day without a date is kept as the clock showed it, so its zone is passed over. */
const ZONE =
  /(?<=[\dm]) ?(?:z|(?:utc|gmt)(?:[-+]\d\d?(?::?\d\d)?)?|[a-z]{1,2}[esd]t|\+\d\d:?\d\d)$/;
const NAMED_TIMES = new Map([
  ['midnight', 0],
  ['noon', 12],
]);
/** Days may come first, as Python, pandas and .NET write them: "1 day, 2:03:04" and 1.02:03:04. */
const CLOCK_DURATION =
  /^(?:(\d+)(?: ?(?:d|days?),? |[.:](?=\d\d:\d\d:)))?(\d+):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d+))?(?: ?(h|hrs?|std\.?|min))?$/;
const DURATION_PART = /(\d+(?:[.,]\d+)?) ?(\p{L}+)\.?(?:,? (?:(?:and|und|et|y|e|en) )?)?/guy;
const LONGEST = 64;

/** Every spelling goes through seconds, so that 1:10 and "70 min" give the very same number. */
const toHours = (hours: number, minutes = '0', seconds = '0') =>
  (hours * 3600 + Number(minutes) * 60 + Number(seconds)) / 3600;

/** The time of day that a text such as 17:30, 17h30 or "5:30 pm" spells, or null. */
export function parseTime(spelling: string): number | null {
  if (spelling.length > LONGEST) return null;
  const text = spelling
    .toLowerCase()
    .replace(ZONE, '')
    .replace(/^(?:上午|午前) ?(.*)/, '$1 am')
    .replace(/^(?:下午|午後) ?(.*)/, '$1 pm')
    .replace(/^kl\.? ?/, '');
  const match = TIME_OF_DAY.exec(text);
  if (!match) return NAMED_TIMES.get(text) ?? null;
  const [, written, minutes, seconds, half, word] = match;
  const hours = Number(written);
  if (half ? hours > 12 : minutes === undefined && word === undefined) return null;
  // "3a" is more likely a code than three in the morning.
  if (half && minutes === undefined && !text.includes('m')) return null;
  const time = toHours(half ? (hours % 12) + (half === 'p' ? 12 : 0) : hours, minutes, seconds);
  return time <= 24 ? time : null;
}

function parseClockDuration(text: string, clockUnit: ClockUnit): number | null {
  const match = CLOCK_DURATION.exec(text);
  if (!match) return null;
  const [, days, first, second, third, fraction, unit] = match;
  const addFraction = (seconds = '0') => `${seconds}.${fraction ?? 0}`;
  // Only seconds have a fraction, so 1:23.4 starts with minutes.
  const saysMinutes = unit ? unit === 'min' : clockUnit === 'minutes' || fraction !== undefined;
  if (third === undefined && days === undefined && saysMinutes)
    return toHours(0, first, addFraction(second));
  return toHours(Number(days ?? 0) * 24 + Number(first), second, addFraction(third));
}

function parseDurationParts(spelling: string, mark: DecimalMark): number | null {
  // In ISO 8601, an M before the T counts months, which have no fixed length.
  const iso = /^p([\d.,wd]*)(?:t([\d.,hms]+))?$/.exec(spelling);
  const text = iso ? iso[1]! + (iso[2] ?? '') : spelling.replace(/^(\d+ ?h ?[0-5]\d)$/, '$1m');
  let [seconds, read] = [0, 0];
  for (const [part, digits = '', name = ''] of text.matchAll(DURATION_PART)) {
    const unit = findUnit(name === 'm' ? 'min' : name);
    const count = parseNumber(digits, mark) ?? parseNumber(digits, '.');
    if (unit?.dimension !== 'time' || count === null) return null;
    seconds += count * unit.factor;
    read += part.length;
  }
  return read > 0 && read === text.length ? seconds / 3600 : null;
}

/** The duration that a text such as 36:15, "1 h 30 min" or PT1H30M spells, or null. */
export function parseDuration(
  spelling: string,
  mark: DecimalMark,
  clockUnit: ClockUnit = 'hours',
): number | null {
  if (spelling.length > LONGEST) return null;
  const unsigned = spelling.toLowerCase().replace(/^[-−]/, '');
  const hours = parseClockDuration(unsigned, clockUnit) ?? parseDurationParts(unsigned, mark);
  return hours !== null && /^[-−]/.test(spelling) ? 0 - hours : hours;
}

function splitHours(value: number): [hours: number, minutes: number, seconds: number] {
  const seconds = Math.round(Math.abs(value) * 3600);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
}

/** As in 17:30:00 or 36:15:00, which is how a spreadsheet shows both times and durations. */
export function formatClock(value: number): string {
  const parts = splitHours(value).map((part) => String(part).padStart(2, '0'));
  return `${value < 0 ? '-' : ''}${parts.join(':')}`;
}

/** As in 17:30. Seconds are shown only where there are some. */
export const formatTime = (value: number): string => formatClock(value).replace(/:00$/, '');

/** As in "1 h 30 min". */
export function formatDuration(value: number): string {
  const milliseconds = Math.round(Math.abs(value) * 3_600_000);
  const counts = [
    Math.floor(milliseconds / 3_600_000),
    Math.floor(milliseconds / 60_000) % 60,
    (milliseconds % 60_000) / 1000,
  ];
  const units = ['h', 'min', 's'];
  const parts = counts.flatMap((count, at) => (count ? `${count} ${units[at]}` : []));
  return parts.length === 0 ? '0 min' : `${value < 0 ? '-' : ''}${parts.join(' ')}`;
}
