import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Coverage } from '@/server/learn/coverage/coverage';
import { TupleCounter } from '@/server/learn/foil/tuple-counter';
import { labelled, readFoilTask } from './support';

test('counting by groups agrees with counting row by row', () => {
  const triple = (most) => fc.tuple(fc.nat(most), fc.nat(most), fc.nat(most));
  const rows = fc.array(fc.tuple(triple(3), fc.boolean()), {
    minLength: 1,
    maxLength: 150,
    size: 'max',
  });
  const property = fc.property(
    rows,
    fc.array(triple(3), { minLength: 1 }),
    triple(4),
    (examples, facts, args) => {
      const bk = facts.map((fact) => `r(${fact}).\n`).join('');
      const coverage = new Coverage(
        readFoilTask({
          bk,
          exs: examples.map(([each, holds]) => labelled(`p(${each})`, holds)).join(''),
        }),
      );
      const tuples = coverage.start();
      const literal = { relation: coverage.relation('r/3'), args, negated: false };
      const { positives, negatives, ...expected } = coverage.count(tuples, literal);
      expect(new TupleCounter(tuples, coverage.meter).count(literal)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});
