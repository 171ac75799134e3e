/**
 * Two kinds of test say more than Prolog's comparisons do: a date without a time means a whole day,
 * and an ordered category is compared by its order. `toPlainTest` restates them with numbers and
 * lists, for clauses and for the evaluator alike, and `fromPlainTest` goes back.
 */
import { atom, float, integer, type Constant } from '@/server/logic/term';
import { endOfDay } from '../formulas/calendar';
import type { Schema } from '../schema/schema';
import type { Comparison, Subject, Test } from './condition';
import { isNumber } from './goals';
import { getOperandType, getOrder, isSubject } from './subjects';

/** The values from `least` to `most`, both included. */
export interface Span {
  readonly least: Constant;
  readonly most: Constant;
}

/** A test that means just what it says of the stored value. `spans` is for whole days. */
export type PlainTest =
  Test | { readonly kind: 'spans'; readonly spans: readonly Span[]; readonly isInside: boolean };

export const COMPARE: Readonly<Record<Comparison, (left: number, right: number) => boolean>> = {
  is: (left, right) => left === right,
  'is-not': (left, right) => left !== right,
  'at-least': (left, right) => left >= right,
  'at-most': (left, right) => left <= right,
  above: (left, right) => left > right,
  below: (left, right) => left < right,
};

export function toPlainTest(subject: Subject, test: Test, schema: Schema): PlainTest {
  if (getOperandType(subject, schema) === 'date') return spellOutDays(test);
  const order = getOrder(subject, schema);
  return order ? spellOutOrder(test, order) : test;
}

export function fromPlainTest(subject: Subject, test: PlainTest, schema: Schema): Test {
  if (test.kind === 'spans') {
    const values = test.spans.map((span) => toDate(span)!);
    if (values.length === 1) return { kind: test.isInside ? 'is' : 'is-not', value: values[0]! };
    return { kind: test.isInside ? 'one-of' : 'none-of', values };
  }
  if (getOperandType(subject, schema) === 'date') return findDays(test);
  const order = getOrder(subject, schema);
  return order && test.kind === 'one-of' ? (findRange(test.values, order) ?? test) : test;
}

const isWhole = (value: Constant): value is Constant & { value: number } =>
  isNumber(value) && Number.isSafeInteger(value.value);

const toStart = (date: Constant) => (isWhole(date) ? integer(date.value) : date);
const toEnd = (date: Constant) =>
  date.kind === 'integer' ? float(endOfDay(Number(date.value))) : toStart(date);
const toSpan = (date: Constant): Span => ({ least: toStart(date), most: toEnd(date) });

export function spellOutDays(test: Test): PlainTest {
  if (test.kind === 'between')
    return { ...test, least: toStart(test.least), most: toEnd(test.most) };
  if ('values' in test) {
    return test.values.some(({ kind }) => kind === 'integer')
      ? { kind: 'spans', spans: test.values.map(toSpan), isInside: test.kind === 'one-of' }
      : { ...test, values: test.values.map(toStart) };
  }
  if (!('value' in test) || test.kind === 'includes' || isSubject(test.value)) return test;
  const { kind, value } = test;
  if (value.kind === 'integer' && (kind === 'is' || kind === 'is-not'))
    return { kind: 'spans', spans: [toSpan(value)], isInside: kind === 'is' };
  return { kind, value: kind === 'at-most' || kind === 'above' ? toEnd(value) : toStart(value) };
}

const toInstant = (date: Constant) => (isWhole(date) ? float(date.value) : date);

/** The last second of a day stands for that day. Any other limit is an instant. */
function fromEnd(date: Constant): Constant {
  const day = date.kind === 'float' ? Math.floor(date.value) : undefined;
  const endsDay = day !== undefined && 'value' in date && date.value === endOfDay(day);
  return endsDay ? integer(day) : toInstant(date);
}

/** The day or the instant that a span covers, if it covers just one. */
export function toDate({ least, most }: Span): Constant | undefined {
  if (!isNumber(least) || !isNumber(most)) return undefined;
  if (least.value === most.value) return toInstant(least);
  return isWhole(least) && most.value === endOfDay(least.value) ? toStart(least) : undefined;
}

export function findDays(test: Test): Test {
  if (test.kind === 'between') {
    const value = toDate(test);
    if (value) return { kind: 'is', value };
    return { ...test, least: toStart(test.least), most: fromEnd(test.most) };
  }
  if ('values' in test) return { ...test, values: test.values.map(toInstant) };
  if (!('value' in test) || test.kind === 'includes' || isSubject(test.value)) return test;
  const { kind, value } = test;
  if (kind === 'is' || kind === 'is-not') return { kind, value: toInstant(value) };
  return { kind, value: kind === 'at-most' || kind === 'above' ? fromEnd(value) : toStart(value) };
}

/** A value that is not in the order has no rank, and passes no comparison. */
function findRank(value: Constant, order: readonly string[]): number {
  const rank = value.kind === 'atom' ? order.indexOf(value.name) : -1;
  return rank < 0 ? NaN : rank;
}

function spellOutOrder(test: Test, order: readonly string[]): Test {
  const keep = (passes: (rank: number) => boolean): Test => ({
    kind: 'one-of',
    values: order.filter((_, rank) => passes(rank)).map(atom),
  });
  if (test.kind === 'between') {
    const [least, most] = [findRank(test.least, order), findRank(test.most, order)];
    return keep((rank) => rank >= least && rank <= most);
  }
  if (!('value' in test) || isSubject(test.value)) return test;
  const { kind, value } = test;
  if (kind === 'is' || kind === 'is-not' || kind === 'includes') return test;
  return keep((rank) => COMPARE[kind](rank, findRank(value, order)));
}

/** Two or more neighbours in the order are a range. */
function findRange(values: readonly Constant[], order: readonly string[]): Test | undefined {
  const ranks = values.map((value) => findRank(value, order)).sort((a, b) => a - b);
  if (ranks.length < 2 || !ranks.every((rank, at) => rank === ranks[0]! + at)) return undefined;
  const [least, most] = [atom(order[ranks[0]!]!), atom(order[ranks.at(-1)!]!)];
  if (ranks.at(-1) === order.length - 1) return { kind: 'at-least', value: least };
  return ranks[0] === 0 ? { kind: 'at-most', value: most } : { kind: 'between', least, most };
}
