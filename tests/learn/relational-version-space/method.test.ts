import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isLinked, part } from '@/server/learn/descriptions/description';
import { Meter } from '@/server/learn/meter';
import { seededRandom, shuffled } from '@/server/learn/random';
import { relationalVersionSpace } from '@/server/learn/relational-version-space/method';
import { structureProblem } from '@/server/learn/relational-version-space/structures';
import { runMethod } from '@/server/learn/run';
import { maximal, subsumes } from '@/server/learn/subsumption';
import { VersionSpace } from '@/server/learn/version-space/space';
import { exampleTexts, fits, means, ruleTexts, readTestTask, writeTestClause } from '../tasks';
import { labelledScenes, sceneTask } from './scenes';

const seeded = { seed: 1987, numRuns: 60 };

function spaceOf(task, distinctObjects) {
  const { language, answers } = structureProblem(
    task,
    { depth: 3, maxConditions: 5, smallestOnly: false, distinctObjects },
    new Meter(),
  );
  const after = (given) => {
    const space = new VersionSpace(language);
    for (const answer of given) space.add(answer);
    return space;
  };
  const same = (a, b) =>
    a.length === b.length &&
    a.every((one) => b.some((other) => language.covers(one, other) && language.covers(other, one)));
  return { language, answers, after, same };
}

describe('the relational version space', () => {
  it('finds the house with an aperture of size 2 to 3 in a wall, and every boundary rule fits', () => {
    const task = readTestTask(exampleTexts('houses'));
    const { rules, boundaries } = runMethod(relationalVersionSpace, task);
    const house = `would_buy(H) :- part(H, W), kind(W, wall), inside(W, A), kind(A, K),
      member(K, [aperture, door, window, oval_window, rectangular_window]), size(A, S), S >= 2, S =< 3`;
    expect(means(rules[0].clause, house)).toBe(true);
    expect(
      [...boundaries.specific, ...boundaries.general].filter((clause) => !fits(task, [clause])),
    ).toEqual([]);
    expect(boundaries.general.length).toBeGreaterThan(1);
    expect(maximal(boundaries.general, subsumes)).toEqual(boundaries.general);
  });

  it('learns feature vectors too', () => {
    expect(
      ruleTexts(runMethod(relationalVersionSpace, readTestTask(exampleTexts('balls')))),
    ).toEqual(['obj(_, _, ball).']);
  });

  it.each([
    [
      'names',
      'p(s, b, a). q(s, a, b). p(s, a, b). p(t, d, c). q(t, c, d). p(t, c, d). p(n, e, f). q(n, f, e).',
    ],
    [
      'numbers',
      'p(s, 2, 1). q(s, 1, 2). p(s, 1, 2). p(t, 1, 2). q(t, 2, 1). p(t, 2, 1). p(n, 1, 2). q(n, 2, 1).',
    ],
  ])('has VanLehn’s two differences in its general boundary, with %s for objects', (_, bk) => {
    const task = readTestTask({ bk, exs: 'pos(c(s)). pos(c(t)). neg(c(n)).' });
    const { general } = runMethod(relationalVersionSpace, task, { maxConditions: 2 }).boundaries;
    const expected = ['c(S) :- p(S, X, Y), p(S, Y, X)', 'c(S) :- p(S, X, Y), q(S, X, Y)'];
    const nameless = general.filter((clause) => !/\d/.test(writeTestClause(clause)));
    expect(nameless.map((clause) => expected.findIndex((text) => means(clause, text)))).toEqual([
      0, 1,
    ]);
  });

  it('can count only when objects are distinct', () => {
    const task = readTestTask({
      bk: 'has(a, a1). has(a, a2). has(b, b1). red(a1). red(a2). red(b1).',
      exs: 'pos(pair(a)). neg(pair(b)).',
    });
    expect(runMethod(relationalVersionSpace, task).findings).toMatchObject([{ kind: 'collapse' }]);
    expect(ruleTexts(runMethod(relationalVersionSpace, task, { distinctObjects: true }))).toEqual([
      'pair(A) :- has(A, B), has(A, C), B \\== C.',
    ]);
  });

  it('keeps to the smallest differences when asked', () => {
    const task = readTestTask({
      bk: 'has(a, a1). red(a1). big(a1). round(a1). has(b, b1). has(b, b2). red(b1). big(b2).',
      exs: 'pos(good(a)). neg(good(b)).',
    });
    const sizes = (smallestOnly) =>
      runMethod(relationalVersionSpace, task, { smallestOnly }).boundaries.general.map(
        ({ body }) => body.length,
      );
    expect([sizes(false), sizes(true)]).toEqual([[2, 3], [2]]);
  });
});

describe.each([false, true])(
  'on small random scenes, with distinct objects %s',
  (distinctObjects) => {
    it('the general boundary equals brute force over the specific one, and the prover agrees with both', () => {
      fc.assert(
        fc.property(labelledScenes, (scenes) => {
          const task = sceneTask(scenes);
          const { language, answers, after, same } = spaceOf(task, distinctObjects);
          const { specific, general } = after(answers);
          fc.pre(specific.every(({ conditions }) => conditions.length <= 11));
          const subsets = specific.flatMap((narrow) =>
            Array.from({ length: 2 ** narrow.conditions.length }, (_, mask) =>
              part(
                narrow,
                [...narrow.conditions.keys()].filter((at) => mask & (1 << at)),
              ),
            ),
          );
          const fitting = subsets.filter(
            (each) =>
              each.conditions.length <= 5 &&
              isLinked(each, 3) &&
              answers.every((answer) => language.covers(each, answer.case) === answer.positive),
          );
          expect(same(general, maximal(fitting, language.covers))).toBe(true);
          expect(
            [...specific, ...general].every((each) => fits(task, [language.clause(each)])),
          ).toBe(true);
        }),
        seeded,
      );
    });

    it('the specific boundary lies under every part of a positive that fits the answers', () => {
      fc.assert(
        fc.property(labelledScenes, (scenes) => {
          const { language, answers, after } = spaceOf(sceneTask(scenes), distinctObjects);
          const { specific } = after(answers);
          const first = answers[0].case;
          for (let mask = 0; mask < 2 ** first.conditions.length; mask++) {
            const each = part(
              first,
              [...first.conditions.keys()].filter((at) => mask & (1 << at)),
            );
            if (
              !isLinked(each, 3) ||
              answers.some((answer) => language.covers(each, answer.case) !== answer.positive)
            )
              continue;
            expect(specific.some((narrow) => language.covers(each, narrow))).toBe(true);
          }
        }),
        seeded,
      );
    });

    it('the order of the answers does not matter', () => {
      fc.assert(
        fc.property(labelledScenes, fc.nat(), (scenes, seed) => {
          const { answers, after, same } = spaceOf(sceneTask(scenes), distinctObjects);
          const [one, other] = [after(answers), after(shuffled(seededRandom(seed), answers))];
          expect([same(one.specific, other.specific), same(one.general, other.general)]).toEqual([
            true,
            true,
          ]);
        }),
        seeded,
      );
    });
  },
);
