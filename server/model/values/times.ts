/** Times of day and durations. Both are stored as a number of hours. */
import type { DecimalMark } from '../schema/schema';
import { parseNumber } from './numbers';

const TIME_OF_DAY = /^(\d\d?)(?:[:h]([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?m\.?)?$/;
const CLOCK_DURATION = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/;
const DURATION_PART = /(\d+(?:[.,]\d+)?) ?([a-z]+)(?:,? (?:and )?)?/gy;
const SECONDS_PER_UNIT: readonly (readonly [RegExp, number])[] = [
  [/^(w|weeks?)$/, 604_800],
  [/^(d|days?)$/, 86_400],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(s|secs?|seconds?)$/, 1],
];
const LONGEST = 64;

/** Every spelling goes through seconds, so that 1:10 and "70 min" give the very same number. */
const toHours = (hours: number, minutes = '0', seconds = '0') =>
  (hours * 3600 + Number(minutes) * 60 + Number(seconds)) / 3600;

/** The time of day that a text such as 17:30 or "5:30 pm" spells, or null. */
export function parseTime(text: string): number | null {
  const match = TIME_OF_DAY.exec(text.toLowerCase());
  if (!match) return null;
  const [, written, minutes, seconds, half] = match;
  const hours = Number(written);
  if (half ? hours < 1 || hours > 12 : minutes === undefined) return null;
  const time = toHours(half ? (hours % 12) + (half === 'p' ? 12 : 0) : hours, minutes, seconds);
  return time <= 24 ? time : null;
}

/** The duration that a text such as 1:30, "1 h 30 min" or PT1H30M spells, or null. */
export function parseDuration(spelling: string, mark: DecimalMark): number | null {
  if (spelling.length > LONGEST) return null;
  const sign = spelling.startsWith('-') ? -1 : 1;
  const unsigned = spelling.toLowerCase().replace(/^-/, '');
  const clock = CLOCK_DURATION.exec(unsigned);
  if (clock) return sign * toHours(Number(clock[1]), clock[2], clock[3]) + 0;

  // In ISO 8601, an M before the T counts months, which have no fixed length.
  const iso = /^p([\d.,wd]*)(?:t([\d.,hms]+))?$/.exec(unsigned);
  const text = iso ? iso[1]! + (iso[2] ?? '') : unsigned;
  let [seconds, read] = [0, 0];
  for (const [part, digits = '', unit = ''] of text.matchAll(DURATION_PART)) {
    const size = SECONDS_PER_UNIT.find(([name]) => name.test(unit))?.[1];
    const count = parseNumber(digits, mark) ?? parseNumber(digits, '.');
    if (size === undefined || count === null) return null;
    seconds += count * size;
    read += part.length;
  }
  return read > 0 && read === text.length ? (sign * seconds) / 3600 + 0 : null;
}

function splitHours(value: number): [hours: number, minutes: number, seconds: number] {
  const seconds = Math.round(Math.abs(value) * 3600);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
}

/** As in 17:30. Seconds are shown only where there are some. */
export function formatTime(value: number): string {
  const parts = splitHours(value).map((part) => String(part).padStart(2, '0'));
  return parts.slice(0, parts[2] === '00' ? 2 : 3).join(':');
}

/** As in "1 h 30 min". */
export function formatDuration(value: number): string {
  const units = ['h', 'min', 's'];
  const parts = splitHours(value).flatMap((count, at) => (count ? `${count} ${units[at]}` : []));
  return parts.length === 0 ? '0 min' : `${value < 0 ? '-' : ''}${parts.join(' ')}`;
}
