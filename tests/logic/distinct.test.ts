import { expect, test } from 'vitest';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listLeaves } from '@/server/logic/proofs/proof';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { example, outline, program } from './support';

const search = (knowledge, goal, budget = 200_000) =>
  distinctProofs(knowledge, readGoal(goal), { budget });
const goals = (solutions) => solutions.map(({ goal }) => writeTerm(goal));

test('family: the two common parents come first, in the order of the facts, and the list ends', () => {
  const proofs = search(example('family'), 'related(christopher, christine)')
    .all()
    .map(({ proof }) => proof);
  expect(proofs.slice(0, 2).map((proof) => goals(listLeaves(proof)).join())).toEqual([
    'parent(janice,christopher),parent(janice,christine)',
    'parent(ringo,christopher),parent(ringo,christine)',
  ]);
  expect(proofs.map((proof) => proof.size)).toEqual([4, 4, 8, 8, 8, 8, 8, 8]);
  expect(new Set(proofs.map(outline)).size).toBe(8);
});

test('two unrelated people: no more, and not a spent budget', () => {
  const none = search(example('family'), 'related(ringo, orphan)');
  expect([none.next(), none.status]).toEqual([undefined, 'no-more']);
});

test('a small proof comes before a large one that Prolog finds first', () => {
  const knowledge = program('p(far) :- a, a. p(near) :- b. p(here). a :- b. b.');
  expect(goals(search(knowledge, 'p(X)').all())).toEqual(['p(here)', 'p(near)', 'p(far)']);
});

test('left recursion that builds terms, where depth-first search finds nothing', () => {
  const knowledge = program('n(s(X)) :- n(X). n(0).');
  expect(goals(search(knowledge, 'n(X)').take(3))).toEqual(['n(0)', 'n(s(0))', 'n(s(s(0)))']);
});

test('equal facts give one proof, and equal answers by different rules give two', () => {
  expect(search(program('p :- f(1), member(_, [a, a]). f(1). f(1).'), 'p').all()).toHaveLength(1);
  expect(search(program('p :- f. p :- g. f. g.'), 'p').all()).toHaveLength(2);
});

test('the bound on size never changes what a cut or a negation decides', () => {
  const knowledge = program(
    'p(long) :- deep(9), !. p(short). q :- \\+ deep(9). deep(0). deep(N) :- N > 0, M is N - 1, deep(M).',
  );
  expect(goals(search(knowledge, 'p(X)').all())).toEqual(['p(long)']);
  expect(search(knowledge, 'q').all()).toEqual([]);
});

test('endlessly many proofs of one size come one at a time', () => {
  const knowledge = program('p(N) :- q(N). q(N) :- between(1, inf, N).');
  expect(goals(search(knowledge, 'p(N)').take(3))).toEqual(['p(1)', 'p(2)', 'p(3)']);
});

test('one long proof costs a few times the plain search, not a round for each step', () => {
  const [{ proof, steps }] = search(
    program('down(0). down(N) :- N > 0, M is N - 1, down(M).'),
    'down(2000)',
  ).take(1);
  expect(proof.size).toBe(6001);
  expect(steps).toBeLessThan(50_000);
});

test('a distant pair in a grid is reached, where deepening alone would try every walk', () => {
  const cells = Array.from({ length: 144 }, (_, i) => i);
  const edges = cells.flatMap((i) =>
    [i % 12 < 11 && `e(${i}, ${i + 1}).`, i < 132 && `e(${i}, ${i + 12}).`].filter(Boolean),
  );
  const knowledge = program(
    `r(X, Y) :- e(X, Y) ; e(Y, X). r(X, Y) :- ( e(X, Z) ; e(Z, X) ), r(Z, Y). ${edges.join(' ')}`,
  );
  expect(
    search(knowledge, 'r(0, 143)')
      .take(3)
      .map(({ proof }) => listLeaves(proof).length),
  ).toEqual([22, 22, 22]);
});

test('a search that cannot end gives up', () => {
  const endless = search(program('p(X) :- p(Y), X is Y + 1.'), 'p(X)', 5000);
  expect([endless.next(), endless.gaveUp.predicate]).toEqual([undefined, 'p/1']);
});
