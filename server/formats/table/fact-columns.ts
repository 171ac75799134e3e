import type { Constants } from '@/server/logic/facts/constants';
import type { Constant } from '@/server/logic/term';

/**
 * The two arguments of a column's facts, with no term for any single fact. `values` has the values
 * that each spelling states: none if it is missing, and several if it is a set.
 */
export function buildFactColumns(
  constants: Constants,
  subjects: ArrayLike<number>,
  cells: ArrayLike<number>,
  values: readonly (readonly Constant[])[],
): [subjects: Int32Array, values: Int32Array] {
  const interned = values.map((stated) => stated.map((value) => constants.intern(value)));
  let size = 0;
  for (let row = 0; row < cells.length; row++) size += interned[cells[row]!]!.length;
  const [first, second] = [new Int32Array(size), new Int32Array(size)];
  for (let row = 0, fact = 0; row < cells.length; row++) {
    for (const value of interned[cells[row]!]!) {
      first[fact] = subjects[row]!;
      second[fact++] = value;
    }
  }
  return [first, second];
}
