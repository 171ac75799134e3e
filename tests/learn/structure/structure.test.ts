import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { classify } from '@/server/learn/evaluate/classify';
import { runMethod } from '@/server/learn/run';
import { structure } from '@/server/learn/structure/method';
import { writeTerm } from '@/server/logic/syntax/write';
import { precedent } from '../../support/command';
import { labelledScenes, sceneTask } from '../relational-version-space/scenes';
import { exampleTexts, fits, ruleTexts, readTestTask } from '../tasks';

const houses = exampleTexts('houses');
const HOUSE =
  'would_buy(A) :- part(A, B), kind(B, wall), inside(B, C), kind(C, D), member(D, [aperture, door, oval_window, rectangular_window, window]), size(C, E), E >= 2, E =< 3.';
const learn = (texts, settings = {}) => runMethod(structure, readTestTask(texts), settings);
const rowsOf = ({ description }) =>
  Object.fromEntries(
    description.conditions.map((each) => [writeTerm(each.goals[0]).replace(/O\d+/g, '_'), each]),
  );

describe('the houses of Bruha and Franek', () => {
  it.each([{}, { choose: 'smallest' }, { incremental: true }])(
    'have a wall with an aperture of size 2 to 3: %j',
    (settings) => {
      expect(ruleTexts(learn(houses, settings))).toEqual([HOUSE]);
    },
  );

  it('need the interval and the hierarchy, and each condition has its support', () => {
    const rows = rowsOf(learn(houses).detail.reports[0]);
    expect(rows["size(_,'2 to 3')"]).toMatchObject({
      operators: ['widen'],
      support: { positives: 4, negatives: 2, rulesOut: 4 },
    });
    expect(rows["kind(_,'any aperture')"]).toMatchObject({
      operators: ['climb'],
      support: { rulesOut: 1 },
    });
    expect(rows['kind(_,wall)'].support).toEqual({ positives: 4, negatives: 4, rulesOut: 2 });
    const flat = learn({ ...houses, bias: houses.bias.replace(/^is_a.*/gm, '') });
    expect([flat.rules, flat.findings[0].kind]).toEqual([[], 'collapse']);
  });

  it('have a characteristic description that says more, and covers all the positives', () => {
    const task = readTestTask(houses);
    const learned = runMethod(structure, task, { description: 'characteristic' });
    expect(ruleTexts(learned)[0]).toMatch(/kind\(\w, door\).*touch.*roof/);
    expect(classify(task, [learned.rules[0].clause]).slice(0, 4)).toEqual([1, 1, 1, 1]);
  });

  it('are learned through the command', () => {
    const { status, stdout } = precedent(['learn', 'examples/houses', '--method', 'structure']);
    expect([status, stdout.replace(/\s+/g, ' ').trim()]).toEqual([0, HOUSE]);
  });
});

describe('a description', () => {
  it('is mended as each pattern arrives, by every operator', () => {
    const { detail } = learn(
      {
        bias: 'type(made, (thing, sort)). is_a(sort, oak, wood). is_a(sort, elm, wood).',
        bk: `made(a, oak). made(b, tin). made(c, elm). made(d, oak). made(e, oak). made(f, lead). made(g, elm).
             size(a, 2). size(b, 2). size(c, 2). size(d, 9). size(e, 3). size(f, 9). size(g, 2). new(a). new(b). new(d).`,
        exs: 'pos(ok(a)). neg(ok(b)). pos(ok(c)). neg(ok(d)). pos(ok(e)).',
      },
      { incremental: true },
    );
    const operators = detail.reports.map(({ description }) =>
      description.conditions.flatMap((each) => each.operators),
    );
    expect(operators).toEqual([[], ['add'], ['climb'], ['add'], ['widen']]);

    const shared = learn(
      { bk: 'colour(a, red). colour(b, blue). new(a).', exs: 'pos(ok(a)). pos(ok(b)).' },
      { incremental: true, description: 'characteristic' },
    ).detail.reports[1].description;
    expect([shared.conditions.map((each) => each.operators), shared.dropped.length]).toEqual([
      [['variable']],
      1,
    ]);
  });

  it('is the first that is found, or the smallest of several', () => {
    const texts = {
      bk: 'near(a, x). tall(x). tall(y). new(a). old(b).',
      exs: 'pos(ok(a)). neg(ok(b)).',
    };
    expect(ruleTexts(learn(texts))).toEqual(['ok(A) :- near(A, _).']);
    expect(ruleTexts(learn(texts, { choose: 'smallest' }))).toEqual(['ok(A) :- new(A).']);
  });

  const blocks = {
    bk: `has(a, a1). has(a, a2). has(b, b1). has(b, b2). has(c, c1). has(c, c2). red(a1). red(b1). red(c1). blue(a2). blue(b2). blue(c2).`,
    exs: 'pos(ok(a)). pos(ok(b)). neg(ok(c)).',
  };

  it.each([
    [
      'symmetric(touch).',
      'touch(a1, a2). touch(b2, b1). has(c, c3). has(c, c4). touch(c1, c3). touch(c3, c1). touch(c2, c4). touch(c4, c2).',
      /\(touch\(.*; touch\(/,
    ],
    [
      'inverse(left_of, right_of).',
      'left_of(a1, a2). right_of(b2, b1). left_of(c2, c1).',
      /\(left_of\(.*; right_of\(/,
    ],
    [
      'generalise(on(A, B), joined(A, B)). generalise(under(A, B), joined(A, B)).',
      'on(a1, a2). under(b1, b2).',
      /\(on\(.*; under\(/,
    ],
    [
      'generalise((mass(A, M), M > 5), heavy(A)). generalise(iron(A), heavy(A)).',
      'mass(a1, 9). iron(b1). mass(c1, 2).',
      /\(mass\(.*> 5 ; iron\(/,
    ],
  ])('needs the declaration %s, and stands without it', (bias, facts, expected) => {
    const bare = readTestTask({ ...blocks, bk: `${blocks.bk} ${facts}` });
    expect(runMethod(structure, bare).rules).toEqual([]);
    const learned = learn({ ...blocks, bk: `${blocks.bk} ${facts}`, bias });
    expect(ruleTexts(learned)[0]).toMatch(expected);
    expect(fits(bare, [learned.rules[0].clause])).toBe(true);
  });

  it.each([
    ['generalise(red(A), near(A, B)).', /brings in B/],
    ['generalise(red(A), 7).', /one condition to put in their place/],
    ['generalise(rde(A), warm(A)).', /uses rde\/1.*Did you mean red\/1/],
  ])('refuses the generalisation rule %s', (bias, message) => {
    expect(() => learn({ ...blocks, bias })).toThrow(message);
  });

  it('always fits random scenes, and is found one by one whenever it is found at once', () => {
    fc.assert(
      fc.property(labelledScenes, (scenes) => {
        fc.pre(scenes.some(({ positive }) => !positive));
        const task = sceneTask(scenes);
        const [batch, incremental] = [false, true].map(
          (each) => runMethod(structure, task, { incremental: each }).rules,
        );
        expect(incremental.length).toBe(batch.length);
        for (const { clause } of [...batch, ...incremental])
          expect(fits(task, [clause])).toBe(true);
      }),
      { seed: 1989, numRuns: 80 },
    );
  });
});
