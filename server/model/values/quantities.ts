/** The types that are stored as numbers. Each says here how it is read and how it is shown. */
import type { DateOrder, ValueSchema } from '../schema/schema';
import { convertAmount, parseAmount } from './amounts';
import { convertSerialDate, formatDate, isStoredDate, parseDate } from './dates';
import { parseNumber } from './numbers';
import { formatDuration, formatTime, parseDuration, parseTime } from './times';
import { convertUnit } from './units';

export type ValueFormat = Omit<ValueSchema, 'header'>;

export interface Quantity {
  /** Completes "Amount is …" in a refusal. */
  describe(column: ValueFormat): string;
  /** The stored number that a tidied text spells, or null. */
  readonly parse: (text: string, column: ValueFormat) => number | null;
  /** Whether a number that was given as a number can be stored as it is. */
  accepts(value: number): boolean;
  format(value: number, column: ValueFormat): string;
}

/** Programs write a decimal point whatever the table did, so a point is read where nothing else fits. */
const parseDecimal = (text: string, { decimalMark = '.' }: ValueFormat) =>
  parseNumber(text, decimalMark) ?? parseNumber(text, '.');

function parseInUnit(text: string, { unit, decimalMark = '.' }: ValueFormat): number | null {
  const amount = parseAmount(text, decimalMark) ?? parseAmount(text, '.');
  const value = amount && convertAmount(amount, unit);
  if (value !== null || !unit) return value;
  // A column of minutes also takes "1 h 30 min", and a unit that a user named may be any text.
  const hours = /\p{L}/u.test(text) ? parseDuration(text, decimalMark) : null;
  if (hours !== null) return convertUnit(hours, 'h', unit);
  const parts = text.toLowerCase().split(unit.toLowerCase());
  return parts.length === 2 ? parseNumber(parts.join('').trim(), decimalMark) : null;
}

/** The date that a text such as 45748 stands for, as a spreadsheet counts days. */
export const readSerialDate = (text: string): number | null =>
  /^\d{4,5}([.,]\d+)?$/.test(text) ? convertSerialDate(Number(text.replace(',', '.'))) : null;

const number: Quantity = {
  describe: ({ decimalMark = '.', unit }) =>
    `a number${unit ? ` in ${unit},` : ''} such as 12${decimalMark}5`,
  parse(text, column) {
    const { range } = column;
    // Plain Prolog can hold dates as numbers without a sentence that says so.
    const mayBeDate = range && /^\d{4}-\d\d-\d\d/.test(text) && isStoredDate(range.least);
    return mayBeDate ? parseDate(text, 'day-first') : parseInUnit(text, column);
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
  parse(text, { dateOrder, centuryStart, serialDates }) {
    if (/^\d{8}(\.\d{1,6})?$/.test(text)) return isStoredDate(Number(text)) ? Number(text) : null;
    const serial = serialDates ? readSerialDate(text) : null;
    if (serial !== null) return serial;
    const parseAs = (order: DateOrder) => parseDate(text, order, centuryStart);
    // 04/25/2021 can mean only one day, whatever the column's order is.
    if (dateOrder)
      return parseAs(dateOrder) ?? parseAs(dateOrder === 'day-first' ? 'month-first' : 'day-first');
    const dayFirst = parseAs('day-first');
    const monthFirst = /^\d{4}/.test(text) ? dayFirst : parseAs('month-first');
    if (dayFirst === null || monthFirst === null || dayFirst === monthFirst)
      return dayFirst ?? monthFirst;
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
    parseDuration(text, column.decimalMark ?? '.', column.clockUnit) ?? parseDecimal(text, column),
  accepts: Number.isFinite,
  format: formatDuration,
};

export const QUANTITIES: Partial<Record<ValueSchema['type'], Quantity>> = {
  number,
  date,
  time,
  duration,
};
