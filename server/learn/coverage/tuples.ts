import { BitSet } from './bit-set';

/**
 * Every way to bind a clause's variables so that its body holds, for some examples (Quinlan 1990).
 * The rows of one example are together, and those of positive examples come first.
 */
export interface Tuples {
  readonly size: number;
  /** How many rows belong to positive examples. */
  readonly positiveSize: number;
  /** How many variables are bound. */
  readonly width: number;
  /** By variable, the id of its value in each row. */
  readonly columns: readonly Int32Array[];
  /** The example that each row belongs to. */
  readonly example: Int32Array;
}

export function gather(column: Int32Array, rows: Int32Array): Int32Array {
  const result = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) result[at] = column[rows[at]!]!;
  return result;
}

/** The given rows, which must not descend and may repeat, with any further columns after the old. */
export function selectRows(
  tuples: Tuples,
  rows: Int32Array,
  further: readonly Int32Array[] = [],
): Tuples {
  let positiveSize = 0;
  while (positiveSize < rows.length && rows[positiveSize]! < tuples.positiveSize) positiveSize++;
  return {
    size: rows.length,
    positiveSize,
    width: tuples.width + further.length,
    columns: [...tuples.columns.map((column) => gather(column, rows)), ...further],
    example: gather(tuples.example, rows),
  };
}

export function collectExamples({ example, size }: Tuples, exampleCount: number): BitSet {
  const examples = new BitSet(exampleCount);
  for (let row = 0; row < size; row++) examples.add(example[row]!);
  return examples;
}
