import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  allBits,
  bit,
  compareCovers,
  irredundantCovers,
  minimalHittingSets,
} from '@/server/learn/irredundant-covers/covers';
import { lazyCovers } from '@/server/learn/irredundant-covers/lazy';
import { combinations } from '@/server/learn/descriptions/constraint';
import { Meter } from '@/server/learn/meter';

function bruteForce(vectors, width) {
  const covers = (members) =>
    members.reduce((union, i) => union | vectors[i], 0n) === allBits(width);
  return Array.from({ length: 2 ** vectors.length }, (_, mask) =>
    [...vectors.keys()].filter((i) => mask & (1 << i)),
  )
    .filter(
      (members) => covers(members) && members.every((_, i) => !covers(members.toSpliced(i, 1))),
    )
    .sort(compareCovers);
}

const problems = fc
  .integer({ min: 0, max: 7 })
  .chain((width) =>
    fc.tuple(
      fc.array(fc.bigInt(0n, allBits(width)), { maxLength: 8, size: 'max' }),
      fc.constant(width),
    ),
  );
const seeded = { seed: 1987, numRuns: 300 };
const pairs = Array.from({ length: 30 }, (_, i) => [2 * i, 2 * i + 1]);

describe('irredundant covers', () => {
  it('equal those of brute force', () => {
    fc.assert(
      fc.property(problems, ([vectors, width]) => {
        expect(irredundantCovers(vectors, width)).toEqual({
          covers: bruteForce(vectors, width),
          complete: true,
        });
      }),
      seeded,
    );
  });

  it('can be held to the smallest, or to a size', () => {
    fc.assert(
      fc.property(problems, ([vectors, width]) => {
        const all = bruteForce(vectors, width);
        expect(irredundantCovers(vectors, width, { smallestOnly: true }).covers).toEqual(
          all.filter((cover) => cover.length === all[0].length),
        );
        expect(irredundantCovers(vectors, width, { maxSize: 2 }).covers).toEqual(
          all.filter((cover) => cover.length <= 2),
        );
      }),
      seeded,
    );
  });

  it('are the same when the bits are made on demand, however many there are', () => {
    const wide = fc
      .array(fc.bigInt(0n, allBits(70)), { minLength: 9, maxLength: 9 })
      .map((vectors) => [vectors, 70]);
    fc.assert(
      fc.property(fc.oneof(problems, wide), fc.boolean(), ([vectors, width], smallestOnly) => {
        const holders = Array.from({ length: width }, (_, at) =>
          [...vectors.keys()].filter((index) => vectors[index] & bit(at)),
        );
        const openBit = (cover) =>
          holders.find((each) => !each.some((index) => cover.includes(index)));
        expect(lazyCovers(openBit, { smallestOnly })).toEqual(
          irredundantCovers(vectors, width, { smallestOnly }),
        );
      }),
      seeded,
    );
    const triples = combinations([
      [0, 1, 2, 3],
      [4, 5, 6, 7],
      [8, 9, 10, 11],
    ]);
    const { covers } = lazyCovers((cover) =>
      triples.find((each) => !each.some((index) => cover.includes(index))),
    );
    expect(covers).toEqual([
      [0, 1, 2, 3],
      [4, 5, 6, 7],
      [8, 9, 10, 11],
    ]);
  });

  it('stop at the limit with the smallest ones, and say so', () => {
    const { covers, complete } = minimalHittingSets(
      pairs.map((pair) => [...pair, 60]),
      { limit: 1 },
    );
    expect(covers).toEqual([[60]]);
    expect(complete).toBe(false);
  });

  it('stop when the run is cancelled', () => {
    expect(minimalHittingSets(pairs, { meter: new Meter(Infinity, () => true) })).toEqual({
      covers: [],
      complete: false,
    });
  });

  it('need no member for no need, and have none for a need that nothing meets', () => {
    expect(minimalHittingSets([]).covers).toEqual([[]]);
    expect(minimalHittingSets([[1], []]).covers).toEqual([]);
  });
});
