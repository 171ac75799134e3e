/**
 * Irredundant covers, by depth-first search with pruning (VanLehn 1987, table 1, after Wells).
 * The paper tries each candidate in turn. Here a step takes one uncovered bit and tries only the
 * candidates that have it, so that every member earns its place as it is added.
 */
import { LIMITS } from '@/server/limits';
import type { Meter } from '../meter';

/** Bit `i` is `1n << i`. */
export type BitVector = bigint;

/** Indexes of candidates, in ascending order. */
export type Cover = readonly number[];

export interface CoverOptions {
  /** Only the covers with the fewest members. */
  readonly smallestOnly?: boolean;
  /** Only the covers with at most this many members. */
  readonly maxSize?: number;
  /** The most covers to return. */
  readonly limit?: number;
  readonly meter?: Meter;
}

export interface Covers {
  /** Smallest first, then by their members. */
  readonly covers: readonly Cover[];
  /**
   * Whether these are all the covers. If a limit ended the search there may be more, but none
   * smaller than the last.
   */
  readonly complete: boolean;
}

export const bit = (index: number): BitVector => 1n << BigInt(index);
export const allBits = (width: number): BitVector => bit(width) - 1n;

export function compareCovers(a: Cover, b: Cover): number {
  if (a.length !== b.length) return a.length - b.length;
  const differing = a.findIndex((member, i) => member !== b[i]);
  return differing < 0 ? 0 : a[differing]! - b[differing]!;
}

/** The sets of `vectors` whose union has all `width` bits, and from which none can be left out. */
export function irredundantCovers(
  vectors: readonly BitVector[],
  width: number,
  { smallestOnly, maxSize = Infinity, limit = LIMITS.covers, meter }: CoverOptions = {},
): Covers {
  const target = allBits(width);
  const candidates = vectors.map((vector) => vector & target);
  if (candidates.reduce((union, vector) => union | vector, 0n) !== target) {
    return { covers: [], complete: true };
  }

  const covers: Cover[] = [];
  let steps = 0;
  let complete = true;
  let largerMayExist = true;

  function extend(
    cover: Cover,
    covered: BitVector,
    duplicates: BitVector,
    usable: readonly number[],
    size: number,
  ): void {
    if (covered === target) {
      if (cover.length < size) return;
      if (covers.length >= limit) complete = false;
      else covers.push(cover.toSorted((a, b) => a - b));
      return;
    }
    if (cover.length === size) {
      largerMayExist = true;
      return;
    }
    const open = target ^ covered;
    const nextBit = open & -open;
    // A candidate joins `rest` only once its own turn is over, so no cover is found twice.
    const rest = usable.filter((index) => (candidates[index]! & nextBit) === 0n);
    for (const index of usable) {
      const vector = candidates[index]!;
      if ((vector & nextBit) === 0n) continue;
      steps += cover.length + 1;
      if (steps > LIMITS.coverSteps || meter?.stopped) complete = false;
      if (!complete) return;
      const twice = duplicates | (covered & vector);
      const redundant = cover.some((member) => (candidates[member]! | twice) === twice);
      if (!redundant) extend([...cover, index], covered | vector, twice, rest, size);
      rest.push(index);
    }
  }

  // One size at a time, so that a search cut short has the smallest covers.
  const everyCandidate = candidates.map((_, index) => index);
  for (let size = 0; size <= maxSize && largerMayExist && complete; size++) {
    largerMayExist = false;
    extend([], 0n, 0n, everyCandidate, size);
    if (smallestOnly && covers.length > 0) break;
  }
  meter?.spend(steps);
  return { covers: covers.sort(compareCovers), complete };
}

/** The minimal sets of candidates that have a member in each of `needs`. */
export function minimalHittingSets(
  needs: readonly (readonly number[])[],
  options?: CoverOptions,
): Covers {
  const vectors: (BitVector | undefined)[] = [];
  // The search branches on the lowest open bit, so the narrowest choices come first.
  needs
    .toSorted((a, b) => a.length - b.length)
    .forEach((need, position) => {
      for (const index of need) vectors[index] = (vectors[index] ?? 0n) | bit(position);
    });
  return irredundantCovers(
    Array.from(vectors, (vector) => vector ?? 0n),
    needs.length,
    options,
  );
}
