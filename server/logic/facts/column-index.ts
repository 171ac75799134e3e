import { NO_VALUE, type Value } from './value';

/**
 * A group is found by subtracting the lowest value, with no hash table, if that needs at most this
 * many groups for each row.
 */
const SPARSENESS = 8;

/**
 * The rows of a column, grouped by value. Group `g` is `rows[starts[g]..starts[g + 1])`, in the
 * order of the facts. Some groups may be empty.
 */
export class ColumnIndex {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** The number of different values in the column. */
  readonly distinct: number;
  private readonly groups: number;
  private readonly lowest: Value;
  /** Pairs of value and group, by open addressing. Absent when the values lie close together. */
  private readonly slots: Int32Array | undefined;

  constructor(private readonly column: Int32Array) {
    const size = column.length;
    const { lowest, span } = rangeOf(column);
    const groupOfRow = new Int32Array(size);
    this.lowest = lowest;
    if (span <= size * SPARSENESS + 256) {
      this.groups = span;
      for (let row = 0; row < size; row++) groupOfRow[row] = (column[row]! - lowest) >> 2;
    } else {
      const slots = new Int32Array(4 << (32 - Math.clz32(size))).fill(NO_VALUE);
      let groups = 0;
      for (let row = 0; row < size; row++) {
        const slot = slotOf(slots, column[row]!);
        if (slots[slot] === NO_VALUE) {
          slots[slot] = column[row]!;
          slots[slot + 1] = groups++;
        }
        groupOfRow[row] = slots[slot + 1]!;
      }
      this.slots = slots;
      this.groups = groups;
    }

    // A counting sort, filled from the back so that each group keeps the order of its rows.
    const starts = new Int32Array(this.groups + 1);
    const rows = new Int32Array(size);
    let distinct = 0;
    for (let row = 0; row < size; row++) if (starts[groupOfRow[row]!]!++ === 0) distinct++;
    for (let group = 1; group <= this.groups; group++) starts[group]! += starts[group - 1]!;
    for (let row = size - 1; row >= 0; row--) rows[--starts[groupOfRow[row]!]!] = row;
    this.starts = starts;
    this.rows = rows;
    this.distinct = distinct;
  }

  /**
   * Finds the group of the rows that hold `value`. If there are none, it returns -1 or an empty
   * group.
   */
  groupOf(value: Value): number {
    const { slots } = this;
    if (slots !== undefined) {
      const slot = slotOf(slots, value);
      return slots[slot] === NO_VALUE ? -1 : slots[slot + 1]!;
    }
    const offset = (value - this.lowest) | 0;
    return (offset & 3) === 0 && offset >>> 2 < this.groups ? offset >>> 2 : -1;
  }

  /** The rows that hold `value`, as a view that must not be changed. */
  rowsOf(value: Value): Int32Array {
    const group = this.groupOf(value);
    if (group < 0) return this.rows.subarray(0, 0);
    return this.rows.subarray(this.starts[group], this.starts[group + 1]);
  }

  /** The different values, in order of first appearance. */
  values(): Int32Array {
    const { column, rows, starts } = this;
    return column.filter((value, row) => rows[starts[this.groupOf(value)]!] === row);
  }
}

/**
 * Finds a column's lowest value, and the span from that to its highest. The span is infinite if the
 * tags differ.
 */
function rangeOf(column: Int32Array): { lowest: Value; span: number } {
  let lowest = column[0] ?? 0;
  let highest = lowest;
  let differences = 0;
  for (let row = 0; row < column.length; row++) {
    const value = column[row]!;
    differences |= value ^ lowest;
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return { lowest, span: (differences & 3) === 0 ? (highest - lowest) / 4 + 1 : Infinity };
}

function slotOf(slots: Int32Array, value: Value): number {
  const mask = slots.length - 1;
  const hash = Math.imul(value, 0x9e3779b1);
  let slot = ((hash ^ (hash >>> 15)) << 1) & mask;
  while (slots[slot] !== value && slots[slot] !== NO_VALUE) slot = (slot + 2) & mask;
  return slot;
}
