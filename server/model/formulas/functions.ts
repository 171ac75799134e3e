/** The functions that a formula may call, with the help that pages show for each. */
import type { Summary } from '../conditions/condition';
import type { Operation } from './operations';

interface FunctionDefinition {
  readonly usage: string;
  readonly meaning: string;
  /** The fewest and the most arguments. */
  readonly takes: readonly [number, number];
  /** Set for a function that holds or fails, and so can stand first in an IF. */
  readonly isTest?: boolean;
}

const value = (
  usage: string,
  meaning: string,
  least: number,
  most = least,
): FunctionDefinition => ({
  usage,
  meaning,
  takes: [least, most],
});
const test = (...given: Parameters<typeof value>) => ({ ...value(...given), isTest: true });

export const FUNCTIONS = {
  IF: value('IF(test, then, otherwise)', 'One of two values, by whether the test holds', 3),
  ROUND: value('ROUND(number, digits)', 'Rounded, to a whole number if no digits are given', 1, 2),
  ABS: value('ABS(number)', 'The number without its minus sign', 1),
  DAYS: value('DAYS(end, start)', 'The calendar days from the start to the end', 2),
  YEAR: value('YEAR(date)', 'The year', 1),
  MONTH: value('MONTH(date)', 'The month, from 1 to 12', 1),
  DAY: value('DAY(date)', 'The day of the month', 1),
  WEEKDAY: value('WEEKDAY(date)', 'Monday is 1 and Sunday is 7', 1, 2),
  HOUR: value('HOUR(date)', 'The hour, from 0 to 23', 1),
  LEN: value('LEN(text)', 'The number of characters', 1),
  COUNT: value('COUNT(rows, test)', 'The number of linked rows that pass any tests', 1, Infinity),
  SUM: value('SUM(rows.Column, test)', 'The total over linked rows', 1, Infinity),
  AVERAGE: value('AVERAGE(rows.Column, test)', 'The mean over linked rows', 1, Infinity),
  MIN: value('MIN(rows.Column, test)', 'The least over linked rows, or of values', 1, Infinity),
  MAX: value('MAX(rows.Column, test)', 'The most over linked rows, or of values', 1, Infinity),
  AND: test('AND(test, test)', 'All of the tests hold', 1, Infinity),
  OR: test('OR(test, test)', 'One or more of the tests hold', 1, Infinity),
  NOT: test('NOT(test)', 'The test does not hold', 1),
  ATLEAST: test('ATLEAST(2, test, test, test)', 'So many of the tests hold', 2, Infinity),
  BETWEEN: test('BETWEEN(value, least, most)', 'It is in the range, ends included', 3),
  ONEOF: test('ONEOF(value, "a", "b")', 'It is one of these', 2, Infinity),
  NONEOF: test('NONEOF(value, "a", "b")', 'It is known, and none of these', 2, Infinity),
  INCLUDES: test('INCLUDES(set, "a")', 'The set has this member', 2),
  MENTIONS: test('MENTIONS(text, "refund")', 'The text has one of these phrases', 2, Infinity),
  ISBLANK: test('ISBLANK(value)', 'The value is missing', 1),
} satisfies Record<string, FunctionDefinition>;

export type FunctionName = keyof typeof FUNCTIONS;

/** Other names that people try. */
export const SAME_FUNCTIONS: Readonly<Record<string, FunctionName>> = {
  COUNTIF: 'COUNT',
  COUNTIFS: 'COUNT',
  SUMIF: 'SUM',
  SUMIFS: 'SUM',
  AVERAGEIF: 'AVERAGE',
  AVG: 'AVERAGE',
  MEAN: 'AVERAGE',
  LEAST: 'MIN',
  MOST: 'MAX',
  LENGTH: 'LEN',
};

export const SUMMARY_FUNCTIONS = {
  count: 'COUNT',
  sum: 'SUM',
  least: 'MIN',
  most: 'MAX',
  mean: 'AVERAGE',
} as const satisfies Record<Summary, FunctionName>;

/** The sign or the function with which each operation is written. */
export const OPERATION_SPELLINGS: Readonly<Record<Operation, string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
  negate: '-',
  min: 'MIN',
  max: 'MAX',
  abs: 'ABS',
  round: 'ROUND',
  'days-between': 'DAYS',
  year: 'YEAR',
  month: 'MONTH',
  day: 'DAY',
  weekday: 'WEEKDAY',
  hour: 'HOUR',
  'text-length': 'LEN',
};

/** Finds what a spelling stands for in one of the tables of spellings. */
export function findSpelled<Key extends string>(
  spellings: Readonly<Record<Key, string>>,
  spelling: string,
): Key | undefined {
  return (Object.keys(spellings) as Key[]).find((key) => spellings[key] === spelling);
}
