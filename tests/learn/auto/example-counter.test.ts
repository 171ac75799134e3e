import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TupleFrame } from '@/server/learn/auto/refinements/frame';
import { ExampleCounter } from '@/server/learn/auto/beam/example-counter';
import { BitSet } from '@/server/learn/coverage/bit-set';

test('counting by carries equals counting the examples one by one', () => {
  const sizes = fc.array(
    fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 20, max: 110 })),
    { minLength: 1, maxLength: 12 },
  );
  const rows = fc.array(fc.nat(), { maxLength: 40 });
  const tally = new ExampleCounter();
  fc.assert(
    fc.property(sizes, rows, rows, (counts, both, some) => {
      const example = Int32Array.from(counts.flatMap((count, at) => Array(count).fill(at)));
      const setOf = (numbers) =>
        BitSet.of(
          example.length,
          numbers.map((each) => each % example.length),
        );
      const [held, passing] = [
        setOf([...both, ...some.slice(0, 10)]),
        setOf([...both, ...some.slice(10)]),
      ];
      const expected = new Set([...held.and(passing).members()].map((row) => example[row])).size;
      tally.load(new TupleFrame(example), held, BitSet.full(example.length), 'in');
      expect(tally.count(passing)).toBe(expected);
      expect(tally.rows()).toEqual(held.members());
      expect(tally.isWithin(passing)).toBe(held.without(passing).isEmpty());
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('lifting rows by runs equals lifting them one by one', () => {
  const rows = fc.array(fc.record({ isHeld: fc.nat(9).map((n) => n > 0), children: fc.nat(3) }), {
    minLength: 1,
    maxLength: 150,
    size: 'max',
  });
  fc.assert(
    fc.property(rows, fc.boolean(), (given, isFull) => {
      const parent = new TupleFrame(Int32Array.from(given.keys()));
      const origin = Int32Array.from(
        given.flatMap(({ children }, row) => Array(children).fill(row)),
      );
      const held = BitSet.of(
        given.length,
        [...given.keys()].filter((row) => isFull || given[row].isHeld),
      );
      const lifted = new TupleFrame(origin, { frame: parent, origin }).lift(held);
      expect([...lifted.members()]).toEqual(
        [...origin.keys()].filter((row) => held.has(origin[row])),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});
