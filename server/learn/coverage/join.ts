import { grown } from '@/server/logic/facts/int-list';
import { TupleSet } from '@/server/logic/facts/tuple-set';
import type { Meter } from '../meter';
import type { Literal } from './literal';
import { Probe } from './probe';
import { gather, selectRows, type Tuples } from './tuples';

/** What a clause would cover with one more literal. */
export interface CoverageCounts {
  /** Tuples of the longer clause. */
  positiveTuples: number;
  negativeTuples: number;
  /** Tuples of the shorter clause that have an extension. */
  positiveKept: number;
  negativeKept: number;
  /** Examples. */
  positives: number;
  negatives: number;
}

const noCounts = (): CoverageCounts => ({
  positiveTuples: 0,
  negativeTuples: 0,
  positiveKept: 0,
  negativeKept: 0,
  positives: 0,
  negatives: 0,
});

const probeFor = (tuples: Tuples, literal: Literal) =>
  new Probe(literal, (variable) => variable < tuples.width);

export function count(tuples: Tuples, literal: Literal, meter: Meter): CoverageCounts {
  const probe = probeFor(tuples, literal);
  const tally = (from: number, to: number) => {
    const { columns, example } = tuples;
    let [extended, kept, examples, last] = [0, 0, 0, -1];
    for (let row = from; row < to; row++) {
      let found = probe.seek(columns, row);
      if (literal.negated) found = found === 0 ? 1 : 0;
      if (found === 0) continue;
      extended += found;
      kept++;
      if (example[row] !== last) examples++;
      last = example[row]!;
    }
    return [extended, kept, examples] as const;
  };
  const [positiveTuples, positiveKept, positives] = tally(0, tuples.positiveSize);
  const [negativeTuples, negativeKept, negatives] = tally(tuples.positiveSize, tuples.size);
  meter.spend(tuples.size);
  return { positiveTuples, negativeTuples, positiveKept, negativeKept, positives, negatives };
}

/** The pairs of a row of tuples and a row of the relation that agree, in the order of the first. */
interface Matches {
  readonly rows: Int32Array;
  /** For each of the literal's new variables, its value in each pair. */
  readonly values: readonly Int32Array[];
}

/**
 * `among` lists the rows to join, or counts them if it is all. Where the literal binds nothing, a
 * row is matched once. Undefined if there are more than `limit` pairs.
 */
export function matches(
  columns: readonly Int32Array[],
  among: Int32Array | number,
  probe: Probe,
  meter: Meter,
  limit = Infinity,
): Matches | undefined {
  const size = typeof among === 'number' ? among : among.length;
  const { index, newPositions } = probe;
  let rows: Int32Array = new Int32Array(size);
  let partners: Int32Array = new Int32Array(size);
  let found = 0;
  for (let next = 0; next < size && found <= limit; next++) {
    const row = typeof among === 'number' ? next : among[next]!;
    const more = probe.seek(columns, row);
    if (more === 0) continue;
    if (found + more > rows.length) {
      rows = grown(rows, found + more);
      partners = grown(partners, found + more);
    }
    for (let at = index.start; at < index.end; at++) {
      const partner = index.rows[at]!;
      if (!probe.accepts(partner)) continue;
      rows[found] = row;
      partners[found++] = partner;
      if (newPositions.length === 0) break;
    }
  }
  meter.spend(size + found);
  if (found > limit) return undefined;
  const used = partners.subarray(0, found);
  const values = newPositions.map((position) => gather(index.columns[position]!, used));
  return { rows: rows.subarray(0, found), values };
}

export function extend(
  tuples: Tuples,
  literal: Literal,
  meter: Meter,
  limit = Infinity,
): Tuples | undefined {
  const probe = probeFor(tuples, literal);
  if (literal.negated) {
    const rows = new Int32Array(tuples.size);
    let kept = 0;
    for (let row = 0; row < tuples.size; row++) {
      if (probe.seek(tuples.columns, row) === 0) rows[kept++] = row;
    }
    meter.spend(tuples.size);
    return selectRows(tuples, rows.subarray(0, kept));
  }
  const found = matches(tuples.columns, tuples.size, probe, meter, limit);
  if (!found) return undefined;
  const further = [...found.values.keys()]
    .sort((a, b) => probe.newVariables[a]! - probe.newVariables[b]!)
    .map((at) => found.values[at]!);
  return selectRows(tuples, found.rows, further);
}

export interface ConstantCounts {
  readonly constants: readonly number[];
  readonly counts: CoverageCounts;
}

/** The counts for every choice of constants at `positions`, where the literal has new variables. */
export function countByConstants(
  tuples: Tuples,
  literal: Literal,
  positions: readonly number[],
  meter: Meter,
): ConstantCounts[] {
  const probe = probeFor(tuples, literal);
  const { index } = probe;
  const table = new TupleSet();
  const key = new Int32Array(positions.length);
  const tallies: (ConstantCounts & { lastRow: number })[] = [];
  for (let row = 0; row < tuples.size; row++) {
    meter.spend(1 + probe.seek(tuples.columns, row));
    for (let at = index.start; at < index.end; at++) {
      const match = index.rows[at]!;
      if (!probe.accepts(match)) continue;
      for (let slot = 0; slot < key.length; slot++) {
        key[slot] = index.columns[positions[slot]!]![match]!;
      }
      const tally = (tallies[table.add(key, 0, key.length)] ??= {
        constants: [...key],
        counts: noCounts(),
        lastRow: -1,
      });
      const { counts, lastRow } = tally;
      const newRow = lastRow === row ? 0 : 1;
      const newExample = lastRow >= 0 && tuples.example[lastRow] === tuples.example[row] ? 0 : 1;
      tally.lastRow = row;
      if (row < tuples.positiveSize) {
        counts.positiveTuples++;
        counts.positiveKept += newRow;
        counts.positives += newExample;
      } else {
        counts.negativeTuples++;
        counts.negativeKept += newRow;
        counts.negatives += newExample;
      }
    }
  }
  return tallies;
}
