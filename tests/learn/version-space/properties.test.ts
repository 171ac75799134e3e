import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combinations } from '@/server/learn/descriptions/constraint';
import { classify } from '@/server/learn/evaluate/classify';
import { Meter } from '@/server/learn/meter';
import { seededRandom, shuffled } from '@/server/learn/random';
import { smallestConflict } from '@/server/learn/version-space/conflict';
import { spellBoundary } from '@/server/learn/version-space/learn';
import { SEARCHES, VersionSpace } from '@/server/learn/version-space/space';
import { vectorProblem } from '@/server/learn/version-space/vectors';
import { readTestTask, writeTestClause } from '../tasks';

// The value b has two parents, so the specific boundary can have several members.
const bias = `type(t, (colour, sort, size)). values(colour, [red, blue, green]). linear(size, 1, 3).
  values(sort, [a, b, c, d]). is_a(sort, a, x). is_a(sort, b, x). is_a(sort, b, y). is_a(sort, c, y). is_a(sort, a, y).`;
const CASES = combinations([
  ['red', 'blue', 'green'],
  ['a', 'b', 'c', 'd', 'x', 'y'],
  [1, 2, 3],
]);
/** Every hypothesis, as the indexes of the cases that it covers. It owes nothing to the learner. */
const HYPOTHESES = combinations([
  [['red'], ['blue'], ['green'], ['red', 'blue', 'green']],
  [
    ['a'],
    ['b'],
    ['c'],
    ['d'],
    ['x', 'a', 'b'],
    ['y', 'a', 'b', 'c'],
    ['a', 'b', 'c', 'd', 'x', 'y'],
  ],
  [[1], [2], [3], [1, 2], [2, 3], [1, 2, 3]],
]).map((allowed) =>
  [...CASES.keys()].filter((at) =>
    CASES[at].every((value, feature) => allowed[feature].includes(value)),
  ),
);

const universe = readTestTask({ bias, exs: CASES.map((args) => `pos(t(${args})).`).join('\n') });
const { language, answers: all } = vectorProblem(universe, new Meter());
const answersOf = (labels) => labels.map(([at, positive]) => ({ case: all[at].case, positive }));
const fitting = (labels) =>
  HYPOTHESES.filter((covered) =>
    labels.every(([at, positive]) => covered.includes(at) === positive),
  );
const isWithin = (inner, outer) => inner.every((at) => outer.includes(at));
const sorted = (sets) => sets.map(String).sort();

const extensions = new Map();
/** The cases that the prover finds the written rule to cover. */
function extensionOf(clause) {
  const text = writeTestClause(clause);
  if (!extensions.has(text))
    extensions.set(
      text,
      classify(universe, [clause]).flatMap((label, at) => (label ? [at] : [])),
    );
  return extensions.get(text);
}

function spaceAfter(labels, search?) {
  const space = new VersionSpace(language, search);
  for (const answer of answersOf(labels)) space.add(answer);
  return space;
}
const textsOf = (space) =>
  [space.specific, space.general].map((each) => spellBoundary(language, each).map(writeTestClause));

const index = fc.nat(CASES.length - 1);
const anyLabels = fc.array(fc.tuple(index, fc.boolean()), { maxLength: 7, size: 'max' });
const trueLabels = fc
  .tuple(
    fc.constantFrom(...HYPOTHESES),
    fc.array(fc.tuple(index, fc.boolean()), { maxLength: 8, size: 'max' }),
  )
  .map(([target, picks]) =>
    picks
      .map(([at, inside]) => (inside ? target[at % target.length] : at))
      .map((at) => [at, target.includes(at)]),
  );
const labels = fc.oneof(trueLabels, anyLabels);
const seeded = { seed: 1982, numRuns: 200 };

describe('on small random problems', () => {
  it.each(SEARCHES)('the boundaries of %s equal those of brute force', (search) => {
    fc.assert(
      fc.property(labels, (given) => {
        const fit = fitting(given);
        const space = spaceAfter(given, search);
        const found = (boundary) => sorted(spellBoundary(language, boundary).map(extensionOf));
        if (search !== 'specific-to-general') {
          expect(found(space.general)).toEqual(
            sorted(fit.filter((h) => !fit.some((other) => other !== h && isWithin(h, other)))),
          );
        }
        if (given.some(([, positive]) => positive)) {
          expect(found(space.specific)).toEqual(
            sorted(fit.filter((h) => !fit.some((other) => other !== h && isWithin(other, h)))),
          );
        }
      }),
      seeded,
    );
  });

  it('an unseen case gets the verdict of all the hypotheses that fit', () => {
    fc.assert(
      fc.property(trueLabels, index, (given, unseen) => {
        fc.pre(given.some(([, positive]) => positive));
        const votes = new Set(fitting(given).map((covered) => covered.includes(unseen)));
        const expected = votes.size === 2 ? 'disagree' : votes.has(true) ? 'yes' : 'no';
        expect(spaceAfter(given).classify(all[unseen].case)).toBe(expected);
      }),
      seeded,
    );
  });

  it('the order of the answers does not matter, one by one or all at once', () => {
    fc.assert(
      fc.property(labels, fc.nat(), (given, seed) => {
        const reordered = shuffled(seededRandom(seed), given);
        const atOnce = new VersionSpace(language);
        atOnce.addAll(answersOf(reordered));
        expect(textsOf(spaceAfter(reordered))).toEqual(textsOf(spaceAfter(given)));
        expect(textsOf(atOnce)).toEqual(textsOf(spaceAfter(given)));
      }),
      seeded,
    );
  });

  it('a conflict is one, has nothing to spare, and has as few positives as any', () => {
    fc.assert(
      fc.property(anyLabels, (given) => {
        fc.pre(given.some(([, positive]) => positive));
        const conflict = smallestConflict(language, answersOf(given), new Meter());
        if (fitting(given).length > 0) return void expect(conflict).toBeUndefined();
        const named = [...conflict.positives, ...conflict.negatives].map((at) => given[at]);
        expect(fitting(named)).toEqual([]);
        named.forEach((_, at) => expect(fitting(named.toSpliced(at, 1))).not.toEqual([]));
        const subsets = Array.from({ length: 2 ** given.length }, (_, mask) =>
          given.filter((_, at) => mask & (1 << at)),
        );
        const sizes = subsets
          .filter((subset) => fitting(subset).length === 0)
          .map((subset) => subset.filter(([, positive]) => positive).length);
        expect([conflict.positives.length, conflict.smallest]).toEqual([Math.min(...sizes), true]);
      }),
      { ...seeded, numRuns: 100 },
    );
  });
});
