import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareCovers } from '@/server/learn/irredundant-covers/covers';
import { combinations } from '@/server/learn/descriptions/constraint';
import { part } from '@/server/learn/descriptions/description';
import { Matcher } from '@/server/learn/descriptions/matcher';
import { Meter } from '@/server/learn/meter';
import { conjunctions } from '@/server/learn/relational-version-space/conjoin';
import { minimalDifferences } from '@/server/learn/relational-version-space/differences';

const relations = Object.fromEntries(
  [...'pq'].map((name) => [name, { name, types: ['t', 't'], scales: [], inputs: [[]] }]),
);
const NUMBERS = { X: 0, Y: 1, Z: 2, U: 0, V: 1, 1: 0, 2: 1, 3: 2 };

/** From literals such as `p(X,Y)`. */
const described = (literals) => ({
  head: [],
  conditions: literals.map((literal) => ({
    relation: relations[literal[0]],
    args: [NUMBERS[literal[2]], NUMBERS[literal[4]]],
  })),
});

function differences(concept, negative, { distinct = false, ...options } = {}) {
  const { covers } = minimalDifferences(
    described(concept),
    [described(negative)],
    new Matcher(new Meter(), distinct),
    options,
  );
  return covers;
}

/** The definition itself: every substitution, and every subset of the literals. */
function bruteForce(concept, negative, distinct) {
  const substitutions = combinations([[...'123'], [...'123'], [...'123']]).filter(
    (objects) => !distinct || new Set(objects).size === 3,
  );
  const matches = (subset) =>
    substitutions.some((objects) =>
      subset.every((at) =>
        negative.includes(concept[at].replace(/[XYZ]/g, (name) => objects[NUMBERS[name]])),
      ),
    );
  return Array.from({ length: 2 ** concept.length }, (_, mask) =>
    [...concept.keys()].filter((at) => mask & (1 << at)),
  )
    .filter(
      (subset) => !matches(subset) && subset.every((_, at) => matches(subset.toSpliced(at, 1))),
    )
    .sort(compareCovers);
}

const literalsOver = (names) =>
  combinations([[...'pq'], [...names], [...names]]).map(([name, a, b]) => `${name}(${a},${b})`);

describe('the worked results of VanLehn', () => {
  it('finds exactly two minimal differences', () => {
    const concept = ['p(Y,X)', 'q(X,Y)', 'p(X,Y)'];
    expect(
      differences(concept, ['p(1,2)', 'q(2,1)']).map((cover) => cover.map((at) => concept[at])),
    ).toEqual([
      ['p(Y,X)', 'p(X,Y)'],
      ['q(X,Y)', 'p(X,Y)'],
    ]);
  });

  it('conjoins a difference to a concept in both ways', () => {
    const specific = described(['p(X,Y)', 'q(X,Y)', 'p(Y,X)', 'q(Y,X)']);
    const matcher = new Matcher(new Meter(), true);
    const results = [
      ...conjunctions(described(['p(U,V)', 'q(V,U)']), [[0, 1]], specific, matcher),
    ].map((each) => part(specific, each));
    const expected = [
      described(['p(U,V)', 'q(V,U)', 'q(U,V)']),
      described(['p(U,V)', 'q(V,U)', 'p(V,U)']),
    ];
    const same = (a, b) => matcher.covers(a, b) && matcher.covers(b, a);
    expect(results.map((result) => expected.findIndex((each) => same(each, result)))).toEqual([
      0, 1,
    ]);
  });
});

describe('minimal differences', () => {
  it('depend on whether two variables may be one object', () => {
    expect(differences(['p(X,Y)'], ['p(1,1)'])).toEqual([]);
    expect(differences(['p(X,Y)'], ['p(1,1)'], { distinct: true })).toEqual([[0]]);
  });

  it('equal those of brute force, with and without distinct objects, all or the smallest', () => {
    const concepts = fc.shuffledSubarray(literalsOver('XYZ'), { maxLength: 7 });
    fc.assert(
      fc.property(
        concepts,
        fc.shuffledSubarray(literalsOver('123')),
        fc.boolean(),
        (concept, negative, distinct) => {
          const all = bruteForce(concept, negative, distinct);
          expect(differences(concept, negative, { distinct })).toEqual(all);
          expect(differences(concept, negative, { distinct, smallestOnly: true })).toEqual(
            all.filter((each) => each.length === all[0].length),
          );
        },
      ),
      { seed: 1987, numRuns: 200 },
    );
  });
});
