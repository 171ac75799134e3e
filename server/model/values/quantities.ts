/** The types that are stored as numbers. Each says here how it is read and how it is shown. */
import type { ValueSchema } from '../schema/schema';
import { formatDate, isStoredDate, parseDate } from './dates';
import { parseNumber } from './numbers';
import { formatDuration, formatTime, parseDuration, parseTime } from './times';

export type ValueFormat = Omit<ValueSchema, 'header'>;

export interface Quantity {
  /** Completes "Amount is …" in a refusal. */
  describe(column: ValueFormat): string;
  /** The stored number that a tidied text spells, or null. */
  parse(text: string, column: ValueFormat): number | null;
  /** Whether a number that was given as a number can be stored as it is. */
  accepts(value: number): boolean;
  format(value: number, column: ValueFormat): string;
}

function withoutUnit(text: string, unit: string | undefined): string {
  if (!unit) return text;
  const [lower, name] = [text.toLowerCase(), unit.toLowerCase()];
  if (lower.endsWith(name)) return text.slice(0, -unit.length).trim();
  return lower.startsWith(name) ? text.slice(unit.length).trim() : text;
}

/** Programs write a decimal point whatever the table did, so a point is read where nothing else fits. */
const parseDecimal = (text: string, { decimalMark = '.' }: ValueFormat) =>
  parseNumber(text, decimalMark) ?? parseNumber(text, '.');

const number: Quantity = {
  describe: ({ decimalMark = '.' }) => `a number such as 12${decimalMark}5`,
  parse(text, column) {
    const { unit, range } = column;
    // Plain Prolog can hold dates as numbers without a sentence that says so.
    const mayBeDate = /^\d{4}-\d\d-\d\d/.test(text) && range && isStoredDate(range.least);
    return mayBeDate ? parseDate(text, 'day-first') : parseDecimal(withoutUnit(text, unit), column);
  },
  accepts: Number.isFinite,
  format(value, { unit }) {
    if (!unit) return String(value);
    if (/^\p{Sc}$/u.test(unit)) return `${value < 0 ? '-' : ''}${unit}${Math.abs(value)}`;
    return `${value}${unit === '%' ? '' : ' '}${unit}`;
  },
};

const date: Quantity = {
  describe: () => 'a date such as 2024-03-31',
  parse(text, { dateOrder }) {
    if (/^\d{8}(\.\d{1,6})?$/.test(text)) return isStoredDate(Number(text)) ? Number(text) : null;
    const [dayFirst, monthFirst] = [parseDate(text, 'day-first'), parseDate(text, 'month-first')];
    // 04/25/2021 can mean only one day, whatever the column's order is.
    if (dayFirst === null || monthFirst === null || dayFirst === monthFirst)
      return dayFirst ?? monthFirst;
    if (dateOrder) return dateOrder === 'day-first' ? dayFirst : monthFirst;
    // Where dates are written with dots, the day comes first.
    return /^\D*\d+\./.test(text) ? dayFirst : null;
  },
  accepts: isStoredDate,
  format: (value) => (isStoredDate(value) ? formatDate(value) : String(value)),
};

const isTimeOfDay = (hours: number) => hours >= 0 && hours <= 24;

const time: Quantity = {
  describe: () => 'a time of day such as 17:30',
  parse: (text) => parseTime(text),
  accepts: isTimeOfDay,
  format: (value) => (isTimeOfDay(value) ? formatTime(value) : String(value)),
};

const duration: Quantity = {
  describe: () => 'a duration such as 1:30 or 90 min',
  parse: (text, column) =>
    parseDuration(text, column.decimalMark ?? '.') ?? parseDecimal(text, column),
  accepts: Number.isFinite,
  format: formatDuration,
};

export const QUANTITIES: Partial<Record<ValueSchema['type'], Quantity>> = {
  number,
  date,
  time,
  duration,
};
