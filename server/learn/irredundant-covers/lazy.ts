import { LIMITS } from '@/server/limits';
import {
  bit,
  compareCovers,
  type BitVector,
  type Cover,
  type CoverOptions,
  type Covers,
} from './covers';

/**
 * Finds a bit that the cover leaves open, and gives all the candidates that have that bit.
 * Gives nothing if the cover is total.
 */
type OpenBit = (cover: Cover) => readonly number[] | undefined;

/** What it costs to keep a partial cover for the next round, which also bounds their number. */
const STEPS_PER_PARTIAL = 5;

/**
 * Irredundant covers when the bits are too many to list: `openBit` is asked for another only when
 * a set of candidates has all those so far. A partial cover is extended at its first open bit, and
 * pruned unless each member still has an earlier bit to itself (Kavvadias and Stavropoulos 2005).
 * That test needs no later bit, so a new one undoes nothing, and each cover is reached just once.
 */
export function lazyCovers(
  openBit: OpenBit,
  { smallestOnly, maxSize = Infinity, limit = LIMITS.covers, meter }: CoverOptions = {},
): Covers {
  const holdersOf: (readonly number[])[] = [];
  const vectors: (BitVector | undefined)[] = [];
  const vectorOf = (candidate: number) => vectors[candidate] ?? 0n;
  const covers: Cover[] = [];
  let steps = 0;

  /** The extensions of a partial cover, or nothing if it is total. */
  function extensionsOf(partial: Cover): Cover[] | undefined {
    let [covered, duplicates] = [0n, 0n];
    for (const member of partial) {
      duplicates |= covered & vectorOf(member);
      covered |= vectorOf(member);
    }
    const earlier = covered & ~(covered + 1n);
    const first = earlier === 0n ? 0 : earlier.toString(2).length;
    if (first === holdersOf.length) {
      const holders = openBit(partial.toSorted((a, b) => a - b));
      if (!holders) return undefined;
      for (const holder of holders) vectors[holder] = vectorOf(holder) | bit(first);
      holdersOf.push(holders);
    }
    if (partial.length >= maxSize) return [];
    const own = partial.map((member) => vectorOf(member) & earlier & ~duplicates);
    return holdersOf[first]!.filter((holder) =>
      own.every((bits) => (bits & vectorOf(holder)) !== bits),
    ).map((holder) => [...partial, holder]);
  }

  const result = (complete: boolean) => ({ covers: covers.sort(compareCovers), complete });
  // One size at a time, so that a search cut short has the smallest covers.
  for (let partials: Cover[] = [[]]; partials.length > 0 && !(smallestOnly && covers.length > 0);) {
    const larger: Cover[] = [];
    for (const partial of partials) {
      if (steps > LIMITS.coverSteps || meter?.stopped) return result(false);
      const extensions = extensionsOf(partial);
      if (!extensions && covers.length >= limit) return result(false);
      if (!extensions) covers.push(partial.toSorted((a, b) => a - b));
      for (const extension of extensions ?? []) larger.push(extension);
      const spent = partial.length + (extensions?.length ?? 0) * STEPS_PER_PARTIAL;
      steps += spent;
      meter?.spend(spent);
    }
    partials = larger;
  }
  return result(true);
}
