/** The formulas that make sense for a table's columns, judged by their types, units and ranges. */
import { integer } from '@/server/logic/term';
import type { FormulaSubject, Subject } from '@/server/model/conditions/condition';
import { makeKey } from '@/server/model/conditions/subjects';
import { OPERATIONS, type Operation } from '@/server/model/formulas/operations';
import type { ColumnCells } from './columns';
import { pickValues, type Measure } from './feature';

/** Amounts are added or subtracted only if their usual sizes are within this factor of each other. */
const LARGEST_SIZE_RATIO = 8;
/** Numbers with fewer different values are codes or answers of yes and no, and not amounts. */
const FEWEST_AMOUNTS = 5;
/** Two columns of yes and no agree by chance too often, and a person would not compare them. */
const FEWEST_COMPARED_VALUES = 3;

const formula = (operation: Operation, ...operands: Subject[]): FormulaSubject => ({
  kind: 'formula',
  operation,
  operands,
});

const countFrom = (first: number, count: number) =>
  Array.from({ length: count }, (_, at) => integer(first + at));

/** The weekday, month and day of a date, its hour if it has times, and the length of a text. */
export function listColumnFormulas({ subject, column, cells }: ColumnCells): Measure[] {
  const derive = (operation: Operation, extraBits: number, names?: Measure['names']): Measure => {
    const compute = OPERATIONS[operation].compute as (cell: unknown) => number;
    const first = names ? 1 : 0;
    const values = Float64Array.from(cells, (cell) =>
      cell === undefined ? NaN : compute(cell) - first,
    );
    return {
      subject: formula(operation, subject),
      type: 'number',
      ...(names ? { names } : { scale: 'number' }),
      extraBits,
      compute: (cases) => pickValues(values, cases),
    };
  };
  if (column.type === 'text') return [derive('text-length', 2)];
  if (column.type !== 'date') return [];
  return [
    derive('weekday', 1, countFrom(1, 7)),
    derive('month', 2, countFrom(1, 12)),
    derive('day', 3),
    ...(column.hasTimes ? [derive('hour', 2)] : []),
  ];
}

interface Profile {
  readonly measure: Measure;
  readonly median: number;
  readonly size: number;
  readonly isNeverNegative: boolean;
  readonly isDivisor: boolean;
  readonly isAmount: boolean;
}

function profileMeasure(measure: Measure, sample: Int32Array): Profile {
  const sorted = measure
    .compute(sample)
    .filter((value) => !Number.isNaN(value))
    .sort();
  const quantile = (share: number) => sorted[Math.floor(share * (sorted.length - 1))] ?? NaN;
  const varies = quantile(0.2) < quantile(0.8);
  return {
    measure,
    median: quantile(0.5),
    size: Math.max(Math.abs(quantile(0.2)), Math.abs(quantile(0.8))),
    isNeverNegative: quantile(0) >= 0,
    isDivisor: quantile(0) >= 0 && quantile(0.1) > 0,
    isAmount: varies && new Set(sorted).size >= FEWEST_AMOUNTS,
  };
}

/** Formulas of two of the measures, which come in the order of their table. */
export function listPairFormulas(measures: readonly Measure[], sample: Int32Array): Measure[] {
  const amounts = measures
    .filter(({ scale }) => scale !== undefined && scale !== 'rank')
    .map((measure) => profileMeasure(measure, sample))
    .filter(({ isAmount, measure }) => isAmount || measure.type === 'date');
  const categories = measures.filter(
    ({ subject, names = [] }) =>
      subject.kind === 'column' && names.length >= FEWEST_COMPARED_VALUES,
  );
  return [
    ...listPairs(amounts).flatMap(([one, other]) => combineAmounts(one, other, amounts.length)),
    ...listPairs(categories).flatMap(([one, other]) => compareCategories(one, other)),
  ];
}

function listPairs<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((one, at) => items.slice(at + 1).map((other): [Item, Item] => [one, other]));
}

function combineAmounts(one: Profile, other: Profile, amountCount: number): Measure[] {
  // Amounts of about one size keep the order of their table, as in "spent is more than budget".
  const margin = one.measure.scale === 'number' ? Math.abs(one.median) / 2 : 0;
  const [small, large] = other.median > one.median + margin ? [one, other] : [other, one];
  const combine = (operation: Operation, first: Profile, second: Profile, bits: number) =>
    combineMeasures(operation, first.measure, second.measure, bits + Math.log2(amountCount));
  const types = [small.measure.type, large.measure.type];
  if (types.includes('date'))
    return types[0] === types[1] ? [combine('days-between', small, large, 0)] : [];
  if (types.includes('time'))
    return types[0] === types[1] ? [combine('subtract', large, small, 0)] : [];

  const units = [small.measure.unit, large.measure.unit];
  const shareUnit = types[0] === types[1] && units[0] === units[1];
  const sizeRatio = Math.max(small.size / large.size, large.size / small.size);
  const areAlike = shareUnit && (units[0] !== undefined || sizeRatio <= LARGEST_SIZE_RATIO);
  const arePositive = small.isNeverNegative && large.isNeverNegative;
  const [lesser, greater] = one.median <= other.median + margin / 2 ? [one, other] : [other, one];
  const [dividend, divisor] = greater.isDivisor ? [lesser, greater] : [greater, lesser];
  return [
    ...(areAlike ? [combine('subtract', large, small, 1), combine('add', large, small, 3)] : []),
    ...(arePositive && divisor.isDivisor ? [combine('divide', dividend, divisor, 1)] : []),
    // An amount of money times another has no meaning, but a price times a quantity has.
    ...(arePositive && !(shareUnit && units[0]) ? [combine('multiply', large, small, 4)] : []),
  ];
}

export function combineMeasures(
  operation: Operation,
  first: Measure,
  second: Measure,
  bits: number,
): Measure {
  const compute = OPERATIONS[operation].compute as (left: number, right: number) => number;
  const keepsHours = first.scale === 'hours' && (operation === 'add' || operation === 'subtract');
  return {
    subject: formula(operation, first.subject, second.subject),
    type: 'number',
    scale: keepsHours ? 'hours' : 'number',
    extraBits: bits + first.extraBits + second.extraBits,
    parts: [first, second],
    compute(cases) {
      const [values, others] = [first.compute(cases), second.compute(cases)];
      for (let at = 0; at < values.length; at++) {
        const value = compute(values[at]!, others[at]!);
        values[at] = Number.isFinite(value) ? value : NaN;
      }
      return values;
    },
  };
}

/** Two categories are compared if they have most of their values in common, as two countries do. */
function compareCategories(one: Measure, other: Measure): Measure[] {
  const indexes = new Map(other.names!.map((name, at) => [makeKey(name), at]));
  const inOther = one.names!.map((name) => indexes.get(makeKey(name)) ?? -1);
  const shared = inOther.filter((at) => at >= 0).length;
  if (shared < FEWEST_COMPARED_VALUES || 2 * shared <= Math.max(inOther.length, indexes.size))
    return [];
  const compute = (cases: Int32Array) => {
    const others = other.compute(cases);
    return one
      .compute(cases)
      .map((value, at) =>
        Number.isNaN(value + others[at]!) ? NaN : Number(inOther[value] === others[at]),
      );
  };
  return [
    {
      subject: one.subject,
      comparedWith: other.subject,
      type: 'category',
      names: countFrom(0, 2),
      extraBits: 4 + one.extraBits + other.extraBits,
      parts: [one, other],
      compute,
    },
  ];
}
