import type { CoverageCounts } from '../coverage/join';
import { isVariable, type Literal } from '../coverage/literal';
import { Probe } from '../coverage/probe';
import type { Tuples } from '../coverage/tuples';
import type { Meter } from '../meter';

/** What the gain needs. It goes by tuples, not by examples. */
export type TupleCounts = Omit<CoverageCounts, 'positives' | 'negatives'>;

/** The tuples that agree on some variables, taken together. */
interface Groups {
  readonly count: number;
  readonly groupOfRow: Int32Array;
  /** By group: one of its rows, and how many positive and negative ones it has. */
  readonly rows: Int32Array;
  readonly positives: Int32Array;
  readonly negatives: Int32Array;
}

/** Grouping must at least halve the look-ups to be worth its own pass. */
const LEAST_SAVING = 2;
const MOST_GROUPED_VARIABLES = 3;
/** How often a scan of the negative tuples asks whether to go on. */
const ROWS_BETWEEN_CHECKS = 64;

/**
 * Counts one round's literals. A literal sees only its own variables, and those often have far
 * fewer combinations of values than there are tuples, so each combination is looked up once.
 */
export class TupleCounter {
  private readonly groups = new Map<number, Groups | undefined>();

  constructor(
    private readonly tuples: Tuples,
    private readonly meter: Meter,
  ) {}

  /**
   * The counts of a literal that is not negated, or nothing if `isHopeless` says so part of the
   * way. That is given the counts so far, and how many negative tuples have failed so far.
   */
  count(
    literal: Literal,
    isHopeless?: (counts: TupleCounts, failed: number) => boolean,
  ): TupleCounts | undefined {
    const { width } = this.tuples;
    const probe = new Probe(literal, (variable) => variable < width);
    const old = literal.args.filter((each) => isVariable(each) && each < width);
    const groups = this.groupedBy(old.sort((a, b) => a - b));
    return groups ? this.countGroups(probe, groups) : this.countRows(probe, isHopeless);
  }

  private countGroups(probe: Probe, { count, rows, positives, negatives }: Groups): TupleCounts {
    const { columns } = this.tuples;
    const counts = { positiveTuples: 0, negativeTuples: 0, positiveKept: 0, negativeKept: 0 };
    for (let group = 0; group < count; group++) {
      const found = probe.seek(columns, rows[group]!);
      if (found === 0) continue;
      counts.positiveKept += positives[group]!;
      counts.negativeKept += negatives[group]!;
      counts.positiveTuples += found * positives[group]!;
      counts.negativeTuples += found * negatives[group]!;
    }
    this.meter.spend(count);
    return counts;
  }

  private countRows(
    probe: Probe,
    isHopeless: Parameters<TupleCounter['count']>[1],
  ): TupleCounts | undefined {
    const { columns, size, positiveSize } = this.tuples;
    const counts = { positiveTuples: 0, negativeTuples: 0, positiveKept: 0, negativeKept: 0 };
    let row = 0;
    for (; row < positiveSize; row++) {
      const found = probe.seek(columns, row);
      counts.positiveTuples += found;
      if (found > 0) counts.positiveKept++;
    }
    while (row < size && !isHopeless?.(counts, row - positiveSize - counts.negativeKept)) {
      for (const end = Math.min(size, row + ROWS_BETWEEN_CHECKS); row < end; row++) {
        const found = probe.seek(columns, row);
        counts.negativeTuples += found;
        if (found > 0) counts.negativeKept++;
      }
    }
    this.meter.spend(row);
    return row < size ? undefined : counts;
  }

  /** The variables are in ascending order. Nothing is given where grouping would not pay. */
  private groupedBy(variables: readonly number[]): Groups | undefined {
    if (variables.length === 0 || variables.length > MOST_GROUPED_VARIABLES) return undefined;
    const key = variables.reduce(
      (sum, variable) => sum * (this.tuples.width + 1) + variable + 1,
      0,
    );
    if (!this.groups.has(key)) this.groups.set(key, this.findGroups(variables));
    return this.groups.get(key);
  }

  private findGroups(variables: readonly number[]): Groups | undefined {
    const { size, columns } = this.tuples;
    const column = columns[variables.at(-1)!]!;
    if (variables.length === 1) return this.groupRows(column, undefined);
    const first = this.groupedBy(variables.slice(0, -1));
    const last = first && this.groupedBy(variables.slice(-1));
    return last && first.count * last.count <= size
      ? this.groupRows(column, first.groupOfRow)
      : undefined;
  }

  /** Groups by one column, within any earlier groups. It gives up once there are too many. */
  private groupRows(column: Int32Array, within: Int32Array | undefined): Groups | undefined {
    const { size, positiveSize } = this.tuples;
    const most = Math.floor(size / LEAST_SAVING);
    const mask = (2 << (32 - Math.clz32(most))) - 1;
    const cells = new Int32Array(size + 3 * most + mask + 1);
    const part = (from: number, length: number) => cells.subarray(from, from + length);
    const [groupOfRow, rows] = [part(0, size), part(size, most)];
    const [positives, negatives] = [part(size + most, most), part(size + 2 * most, most)];
    /** Open addressing. A slot holds a group's number plus one. */
    const slots = part(size + 3 * most, mask + 1);
    let count = 0;
    this.meter.spend(size);
    for (let row = 0; row < size; row++) {
      const value = column[row]!;
      const outer = within ? within[row]! : 0;
      const hash = Math.imul(value ^ (outer << 16), 0x9e3779b1);
      let slot = (hash ^ (hash >>> 15)) & mask;
      let group = slots[slot]! - 1;
      while (
        group >= 0 &&
        (column[rows[group]!] !== value || (within && within[rows[group]!] !== outer))
      ) {
        slot = (slot + 1) & mask;
        group = slots[slot]! - 1;
      }
      if (group < 0) {
        if (count === most) return undefined;
        group = count++;
        slots[slot] = count;
        rows[group] = row;
      }
      groupOfRow[row] = group;
      (row < positiveSize ? positives : negatives)[group]!++;
    }
    return { count, groupOfRow, rows, positives, negatives };
  }
}
