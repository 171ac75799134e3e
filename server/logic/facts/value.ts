/**
 * A term in 32 bits, of which the low two are a tag. Two ground terms are equal exactly when their
 * values are. Atoms and numbers have the same value in the fact store and on the prover's heap.
 */
export type Value = number;

export const enum Tag {
  /** On the heap, the address of a cell; elsewhere, the number of a variable. */
  Variable = 0,
  /** On the heap, the address of a structure; elsewhere, the id of an interned one. */
  Compound = 1,
  /** The id of an atom, a string, a float or a large integer. */
  Interned = 2,
  /** An integer of 30 bits, held in the value itself. */
  Small = 3,
}

/** A value that stands for no term. */
export const NO_VALUE: Value = -4;

export function fitsSmall(integer: number): boolean {
  return integer >= -0x20000000 && integer <= 0x1fffffff;
}

export function small(integer: number): Value {
  return (integer << 2) | Tag.Small;
}

export function getTag(value: Value): Tag {
  return value & 3;
}

export function isAtomic(value: Value): boolean {
  return (value & 2) !== 0;
}
