/** A workbook stores dates, times and amounts all as numbers. Only a cell's number format tells which it is. */
import { convertSerialDate } from '@/server/model/values/dates';
import { findUnit } from '@/server/model/values/units';
import type { GridCell } from '../table';

export interface NumberFormat {
  readonly type: 'number' | 'date' | 'time' | 'duration';
  readonly unit?: string;
  /** For a format such as 00000, which shows a code with its leading zeros. */
  readonly digits?: number;
}

export const GENERAL: NumberFormat = { type: 'number' };

/** The formats that a workbook names by a number alone (ECMA-376, 18.8.30), as ranges of ids. */
const BUILT_IN: readonly (readonly [first: number, last: number, code: string])[] = [
  [9, 10, '0%'],
  [14, 17, 'y'],
  [18, 21, 'h'],
  [22, 22, 'y'],
  [27, 31, 'y'],
  [32, 35, 'h'],
  [36, 36, 'y'],
  [45, 47, '[h]'],
  [50, 58, 'y'],
];
/** A number in a time's format is a date if it counts this many days, and otherwise a duration. */
const FEWEST_DAYS_OF_A_DATE = 10_000;

export const findBuiltInCode = (id: number) =>
  BUILT_IN.find(([first, last]) => first <= id && id <= last)?.[2];

export function parseNumberFormat(code = ''): NumberFormat {
  const literals: string[] = [];
  const keepLiteral = (_: string, ...groups: unknown[]) => {
    literals.push(groups.slice(0, 4).find((group) => typeof group === 'string') ?? '');
    return '';
  };
  // Only the first section counts. The others are for negative numbers, zero and text.
  const [section = ''] = /^(?:"[^"]*"|\\.|[^;])*/.exec(code.slice(0, 255)) ?? [];
  const symbols = section
    .replace(/"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|(\p{Sc})|[_*]./gu, keepLiteral)
    .toLowerCase();
  if (/\[(h+|m+|s+)\]/.test(symbols)) return { type: 'duration' };
  const letters = symbols.replace(/\[[^\]]*\]|general|e[-+]|am\/pm|a\/p/g, '');
  if (/[yd]/.test(letters)) return { type: 'date' };
  if (letters.includes('h')) return { type: 'time' };
  if (letters.includes('s')) return { type: 'duration' };
  if (letters.includes('m')) return { type: 'date' };
  if (letters.includes('%')) return { type: 'number', unit: '%' };
  const unit = literals.join('').trim();
  if (unit === '' && /^0{3,}$/.test(letters)) return { type: 'number', digits: letters.length };
  // A comma after the digits shows thousands, and a quoted % does not scale, so such a text is no unit.
  const isUnit = unit !== '%' && findUnit(unit) && !/[0#],(?![0#])/.test(letters);
  return isUnit ? { type: 'number', unit } : GENERAL;
}

/** The cell that a number is in its format. Undefined for a date that no calendar has. */
export function applyNumberFormat(
  number: number,
  { type, unit, digits }: NumberFormat,
  countsFrom1904: boolean,
): GridCell | undefined {
  if (type === 'number') {
    // A spreadsheet shows 15 digits; the rest is the noise of binary fractions.
    const value = Number.isInteger(number) ? number + 0 : Number(number.toPrecision(15));
    if (digits && /^\d+$/.test(String(value))) return String(value).padStart(digits, '0');
    return unit ? { type, value, unit } : value;
  }
  const isTime = number >= 0 && number < 1 && type !== 'duration';
  if (isTime && (type === 'time' || (number > 0 && !countsFrom1904)))
    return { type: 'time', value: Math.round(number * 86_400) / 3600 };
  if (type === 'duration' || (type === 'time' && number < FEWEST_DAYS_OF_A_DATE))
    return { type: 'duration', value: Math.round(number * 86_400_000) / 1000 / 3600 + 0 };
  const value = number > 0 || countsFrom1904 ? convertSerialDate(number, countsFrom1904) : null;
  return value === null ? undefined : { type: 'date', value };
}
