/** Formulas and summaries in SQL. They compute in double precision, as Precedent does, and NULL is missing. */
import type { Summary } from '@/server/model/conditions/condition';
import type { Operation } from '@/server/model/formulas/operations';

/** A date is the number YYYYMMDD.hhmmss. */
const toDay = (date: string) => `to_date(floor(${date})::bigint::text, 'YYYYMMDD')`;
const extract = (field: string) => (date: string) =>
  `extract(${field} FROM ${toDay(date)})::float8`;

export const SQL_FORMULAS: Readonly<Record<Operation, (a: string, b: string) => string>> = {
  add: (a, b) => `(${a} + ${b})`,
  subtract: (a, b) => `(${a} - ${b})`,
  multiply: (a, b) => `(${a} * ${b})`,
  divide: (a, b) => `(${a} / nullif(${b}, 0))`,
  // SQL's least and greatest pass over a NULL, where a formula with a missing value is missing.
  min: (a, b) => `(CASE WHEN ${a} <= ${b} THEN ${a} WHEN ${a} > ${b} THEN ${b} END)`,
  max: (a, b) => `(CASE WHEN ${a} >= ${b} THEN ${a} WHEN ${a} < ${b} THEN ${b} END)`,
  negate: (a) => `(- ${a})`,
  abs: (a) => `abs(${a})`,
  // SQL rounds a half of a double to the even number, and Prolog rounds it away from zero.
  round: (a) => `(sign(${a}) * floor(abs(${a}) + 0.5))`,
  'days-between': (from, to) => `(${toDay(to)} - ${toDay(from)})::float8`,
  year: extract('year'),
  month: extract('month'),
  day: extract('day'),
  weekday: extract('isodow'),
  hour: (date) => `(round(${date} * 1000000)::bigint / 10000 % 100)::float8`,
  'text-length': (text) => `char_length(${text})::float8`,
};

export const SQL_SUMMARIES: Readonly<Record<Summary, (value: string) => string>> = {
  count: () => 'count(*)::float8',
  sum: (value) => `coalesce(sum(${value}), 0)`,
  least: (value) => `min(${value})`,
  most: (value) => `max(${value})`,
  mean: (value) => `avg(${value})`,
};
