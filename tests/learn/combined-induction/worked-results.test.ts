import { describe, expect, test } from 'vitest';
import { writeCompactClause } from '@/server/logic/syntax/write';
import { analysisOnly, canonical, example, meaning, taught, yesToAll } from './expert';

describe('family', () => {
  const family = example('family');

  test('yes to all gives the sibling rule in one question', () => {
    expect(taught(family, 'related(christopher, christine)', yesToAll)).toMatchObject({
      rule: canonical('related(X,Y) :- parent(Z,X), parent(Z,Y)'),
      ending: 'converged',
      questions: 1,
    });
  });

  test('yes only where the parent is ringo gives his children, with the rejection as evidence', () => {
    const target = 'related(X,Y) :- parent(ringo,X), parent(ringo,Y)';
    const { rule, questions, ending, asked } = taught(
      family,
      'related(christopher, christine)',
      meaning(target),
    );
    expect({ rule, questions, ending }).toEqual({
      rule: canonical(target),
      questions: 1,
      ending: 'converged',
    });
    expect(asked.map(({ clause }) => writeCompactClause(clause))).toEqual([
      'related(christopher,christine):-parent(janice,christopher),parent(janice,christine)',
      'related(christopher,christine):-parent(ringo,christopher),parent(ringo,christine)',
      'related(jessica,george):-parent(ringo,jessica),parent(ringo,george)',
    ]);
  });

  test('yes to all gives the grandparent rule', () => {
    expect(taught(family, 'related(ringo, mary)', yesToAll).rule).toBe(
      canonical('related(X,Y) :- parent(X,Z), parent(Z,Y)'),
    );
  });

  test('where the facts hold no near miss, the variables stay undecided (section 3.5.2)', () => {
    const result = taught(
      family,
      'related(ringo, adrian)',
      meaning('related(X,Y) :- parent(X,Z), parent(Z,mary), parent(mary,Y)'),
    );
    expect(result.ending).toBe('exhausted');
    expect(result.statuses).toEqual(['free', 'undecided', 'undecided', 'undecided']);
    expect(result.induction.general).toHaveLength(3);
  });
});

test('namesake: one constant for two people becomes two variables', () => {
  expect(taught(example('namesake'), 'four_generations(ringo, john)', analysisOnly)).toMatchObject({
    rule: canonical('four_generations(A,E) :- parent(A,B), parent(B,C), parent(C,D), parent(D,E)'),
    short: canonical('four_generations(A,E) :- grandparent(A,C), grandparent(C,E)'),
  });
});

describe('grammar', () => {
  const grammar = example('grammar');
  const goal = 'sentence([the,man,eats,the,apple], [])';

  test('analysis gives five words, and the shorter form never folds through verb_phrase', () => {
    expect(taught(grammar, goal, analysisOnly)).toMatchObject({
      rule: canonical(
        'sentence(A,F) :- determiner(A,B), noun(B,C), verb(C,D), determiner(D,E), noun(E,F)',
      ),
      short: canonical('sentence(A,F) :- noun_phrase(A,C), verb(C,D), noun_phrase(D,F)'),
    });
  });

  test('a later no pins the rest to the empty list', () => {
    const target =
      'sentence(A,[]) :- determiner(A,B), noun(B,C), verb(C,D), determiner(D,E), noun(E,[])';
    expect(taught(grammar, goal, meaning(target))).toMatchObject({
      rule: canonical(target),
      short: canonical('sentence(A,[]) :- noun_phrase(A,C), verb(C,D), noun_phrase(D,[])'),
      ending: 'converged',
    });
  });

  test('every variable is shown to be a list', () => {
    const { induction } = taught(grammar, goal, analysisOnly);
    expect(induction.variables.map(({ type }) => type)).toEqual(Array(6).fill('list'));
  });
});

describe('cup', () => {
  test('the constant that comes from the theory stays', () => {
    expect(taught(example('cup'), 'cup(obj1)', yesToAll)).toMatchObject({
      rule: canonical('cup(X) :- small(X), part(X,handle), part(X,W), concave(W), points_up(W)'),
      short: canonical('cup(X) :- small(X), part(X,handle), holds_liquid(X)'),
      ending: 'exhausted',
      questions: 0,
    });
  });

  test('another cup gives another rule', () => {
    expect(taught(example('cup'), 'cup(obj2)', yesToAll).rule).toBe(
      canonical(
        'cup(X) :- made_of(X,feathers), part(X,handle), part(X,W), concave(W), points_up(W)',
      ),
    );
  });
});
