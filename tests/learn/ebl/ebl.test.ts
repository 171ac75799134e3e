import { describe, expect, it } from 'vitest';
import { ebl } from '@/server/learn/ebl/method';
import { runMethod } from '@/server/learn/run';
import { walkProof } from '@/server/logic/proofs/proof';
import { readClause } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { variantClauses } from '@/server/logic/terms';
import { precedent } from '../../support/command';
import { exampleTexts, ruleTexts, readTestTask } from '../tasks';

const cup = exampleTexts('cup');
const learn = (texts, settings = {}) =>
  runMethod(ebl, readTestTask({ ...cup, ...texts }), settings);
const BOWL = 'part(X, W), concave(W), points_up(W)';

function expectRules(clauses, ...texts) {
  expect(clauses.map((clause, at) => variantClauses(clause, readClause(texts[at])))).toEqual(
    texts.map(() => true),
  );
}
const clausesOf = ({ rules }) => rules.map(({ clause }) => clause);

describe('the cup of Luger, section 7.2', () => {
  it('keeps the handle, which comes from the theory, and frees the bowl', () => {
    expectRules(
      clausesOf(learn({ exs: 'pos(cup(obj1)).' })),
      `cup(X) :- small(X), part(X, handle), ${BOWL}`,
    );
  });

  it('is light by its feathers in the second example', () => {
    expectRules(
      clausesOf(learn({ exs: 'pos(cup(obj2)).' })),
      `cup(X) :- made_of(X, feathers), part(X, handle), ${BOWL}`,
    );
  });

  it.each([
    [{ bias: 'operational(liftable/1).' }, {}],
    [{}, { operational: ['liftable/1'] }],
    [{}, { operational: 'liftable' }],
  ])(
    'stops at an operational predicate, and one rule then serves both: %j %j',
    (texts, settings) => {
      expectRules(clausesOf(learn(texts, settings)), `cup(X) :- liftable(X), ${BOWL}`);
    },
  );

  it('gives the specific proof and the generalised one', () => {
    const { explanations, choices } = learn({}, { operational: ['light'] }).detail;
    const goals = (tree) => [...walkProof(tree)].map(({ step }) => writeTerm(step.goal));
    expect(goals(explanations[0].proof).slice(0, 5)).toEqual([
      'cup(obj1)',
      'liftable(obj1)',
      'light(obj1)',
      'small(obj1)',
      'part(obj1,handle)',
    ]);
    expect(goals(explanations[0].general).slice(0, 4)).toEqual([
      'cup(Thing)',
      'liftable(Thing)',
      'light(Thing)',
      'part(Thing,handle)',
    ]);
    expect(choices.filter(({ operational }) => operational)).toEqual([
      { predicate: 'light/1', operational: true },
    ]);
  });

  it('is learned through the command', () => {
    const { status, stdout } = precedent(['learn', 'examples/cup', '--method', 'ebl', '--json']);
    expect(status).toBe(0);
    const clauses = JSON.parse(stdout).rules.map((text) => readClause(text));
    expectRules(
      clauses,
      `cup(X) :- small(X), part(X, handle), ${BOWL}`,
      `cup(X) :- made_of(X, feathers), part(X, handle), ${BOWL}`,
    );
  });
});

describe('explanation-based learning', () => {
  const bk = 'ok(X) :- tall(X). ok(X) :- rich(X), kind(X). tall(a). tall(b). rich(a). kind(a).';

  it('prefers an explanation that covers no negative', () => {
    expect(ruleTexts(learn({ bk, exs: 'pos(ok(a)). neg(ok(b)).' }))).toEqual([
      'ok(X) :- rich(X), kind(X).',
    ]);
  });

  it('reports what the theory gets wrong and what it cannot explain', () => {
    expect(learn({ bk, exs: 'pos(ok(b)). neg(ok(a)). pos(ok(c)).' }).findings).toMatchObject([
      { kind: 'covers-negative', examples: [1] },
      { kind: 'unexplained', examples: [2] },
    ]);
  });

  it('refuses a task with no theory, and an operational predicate that does not exist', () => {
    expect(() => learn({ bk: 'tall(a).', exs: 'pos(ok(a)).' })).toThrow(
      /needs basic rules for ok\/1/,
    );
    expect(() => learn({}, { operational: ['liftible'] })).toThrow(/Did you mean liftable\/1/);
  });
});
