/** Single passes over the rows of a frame, which turn a condition into bit sets. */
import type { ColumnIndex } from '@/server/logic/facts/column-index';
import { TupleSet } from '@/server/logic/facts/tuple-set';
import { NO_VALUE, type Value } from '@/server/logic/facts/value';
import { BitSet } from '../../coverage/bit-set';
import type { Probe } from '../../coverage/probe';
import type { ValueCodec } from '../../coverage/value-codec';
import type { TupleFrame, RankedColumn } from './frame';

/** The constants of one place that are tried: those that the most examples have. */
const MOST_CONSTANTS = 400;

export interface Scan {
  readonly rows: BitSet;
  readonly solutions: number;
  /** Whether no row has two solutions. */
  readonly isDeterminate: boolean;
}

/**
 * Finds the rows for which a literal holds. Returns undefined if a call raises an error, as the
 * rule would then do in Prolog.
 */
export function scan(
  probe: Probe,
  columns: readonly Int32Array[],
  among: Int32Array,
  size: number,
): Scan | undefined {
  const { index } = probe;
  const { faults } = index;
  const rows = new BitSet(size);
  let solutions = 0;
  let most = 0;
  for (let at = 0; at < among.length; at++) {
    const found = probe.seek(columns, among[at]!);
    if (found === 0) {
      if (index.faults > faults) return undefined;
      continue;
    }
    rows.add(among[at]!);
    solutions += found;
    if (found > most) most = found;
  }
  return { rows, solutions, isDeterminate: most <= 1 };
}

/**
 * A faster `scan` for facts that are looked up by one variable, which is most of the work of
 * finding refinements.
 */
export function scanColumn(groups: ColumnIndex, column: Int32Array): Scan {
  const { starts } = groups;
  const rows = new BitSet(column.length);
  const { words } = rows;
  let solutions = 0;
  let several = 0;
  for (let row = 0; row < column.length; row++) {
    const group = groups.groupOf(column[row]!);
    if (group < 0) continue;
    const found = starts[group + 1]! - starts[group]!;
    words[row >>> 5]! |= (-found >>> 31) << row;
    solutions += found;
    several |= found >> 1;
  }
  return { rows, solutions, isDeterminate: several === 0 };
}

/** The rows in which two columns have one value. */
export function agreement(one: Int32Array, other: Int32Array): BitSet {
  const rows = new BitSet(one.length);
  for (let row = 0; row < one.length; row++)
    if (one[row] === other[row] && one[row] !== NO_VALUE) rows.add(row);
  return rows;
}

/** For a determinate condition, the column of each of its new variables. */
export function determinateColumns(
  probe: Probe,
  columns: readonly Int32Array[],
  rows: BitSet,
): Int32Array[] {
  const { index, newPositions } = probe;
  const found = newPositions.map(() => new Int32Array(rows.size).fill(NO_VALUE));
  for (const row of rows.members()) {
    probe.seek(columns, row);
    const match = index.rows[index.start]!;
    for (let at = 0; at < found.length; at++)
      found[at]![row] = index.columns[newPositions[at]!]![match]!;
  }
  return found;
}

interface ConstantGroup {
  readonly constants: readonly Value[];
  readonly rows: number[];
  examples: number;
  isDeterminate: boolean;
}

function note(group: ConstantGroup, row: number, example: Int32Array): void {
  const last = group.rows.length > 0 ? group.rows[group.rows.length - 1]! : -1;
  if (last === row) group.isDeterminate = false;
  else {
    if (last < 0 || example[last] !== example[row]) group.examples++;
    group.rows.push(row);
  }
}

interface Groups {
  /** A constant that only one example has would just name that example, so it is left out. */
  readonly common: readonly ConstantGroup[];
  readonly count: number;
  readonly work: number;
}

function commonOf(groups: readonly ConstantGroup[]): Groups {
  const common = groups.filter(({ examples }) => examples > 1);
  if (common.length > MOST_CONSTANTS)
    common.sort((a, b) => b.examples - a.examples).length = MOST_CONSTANTS;
  return {
    common,
    count: groups.length,
    work: groups.reduce((sum, { rows }) => sum + rows.length, 0),
  };
}

/** The rows for which the condition holds, by the values that it gives at `positions`. */
export function groupByConstants(
  frame: TupleFrame,
  probe: Probe,
  columns: readonly Int32Array[],
  among: Int32Array,
  positions: readonly number[],
): Groups {
  const { index } = probe;
  const numbers = new TupleSet();
  const key = new Int32Array(positions.length);
  const groups: ConstantGroup[] = [];
  for (let next = 0; next < among.length; next++) {
    const row = among[next]!;
    probe.seek(columns, row);
    for (let at = index.start; at < index.end; at++) {
      const match = index.rows[at]!;
      for (let slot = 0; slot < key.length; slot++)
        key[slot] = index.columns[positions[slot]!]![match]!;
      const group = (groups[numbers.add(key, 0, key.length)] ??= {
        constants: [...key],
        rows: [],
        examples: 0,
        isDeterminate: true,
      });
      note(group, row, frame.example);
    }
  }
  return commonOf(groups);
}

/** The rows by the value of one variable. */
export function groupByValue(frame: TupleFrame, variable: number): Groups {
  const column = frame.column(variable);
  const groups = new Map<Value, ConstantGroup>();
  for (let row = 0; row < column.length; row++) {
    const value = column[row]!;
    if (value === NO_VALUE) continue;
    let group = groups.get(value);
    if (!group)
      groups.set(
        value,
        (group = { constants: [value], rows: [], examples: 0, isDeterminate: true }),
      );
    note(group, row, frame.example);
  }
  return commonOf([...groups.values()]);
}

export function rankColumn(frame: TupleFrame, variable: number, values: ValueCodec): RankedColumn {
  const column = frame.column(variable);
  const numbered = [...new Set(column)]
    .map((id) => ({ id, number: id === NO_VALUE ? NaN : values.number(id) }))
    .filter(({ number }) => Number.isFinite(number))
    .sort((a, b) => a.number - b.number);
  const distinct: typeof numbered = [];
  const rankOf = new Map<Value, number>();
  for (const each of numbered) {
    if (distinct.at(-1)?.number !== each.number) distinct.push(each);
    rankOf.set(each.id, distinct.length - 1);
  }
  return {
    variable,
    ranks: column.map((id) => rankOf.get(id) ?? -1),
    numbers: Float64Array.from(distinct, ({ number }) => number),
    ids: Int32Array.from(distinct, ({ id }) => id),
  };
}
