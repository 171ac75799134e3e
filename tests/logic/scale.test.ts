import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from '../support/paths';

// Millions of steps need the prover as it ships: bundled, with its constants inlined.
const outfile = join(ROOT, 'node_modules/.cache/tests/logic.cjs');
const modules = ['knowledge', 'solve', 'syntax/read', 'syntax/write', 'proofs/proof'];
const contents = modules.map((name) => `export * from './server/logic/${name}';`).join('');
buildSync({ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, platform: 'node' });
const { Knowledge, solve, readGoal, writeTerm, walkProof } = createRequire(import.meta.url)(
  outfile,
);

const RULES = `
  len([], 0).
  len([_|T], N) :- len(T, M), N is M + 1.
  depth(0, 0) :- !.
  depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.
  nest(0, z) :- !.
  nest(N, s(T)) :- M is N - 1, nest(M, T).
  harmonic(0, S, S) :- !.
  harmonic(N, S, R) :- T is S + 1.0 / N, atom_concat(n, N, _), M is N - 1, harmonic(M, T, R).
  churn(0) :- !.
  churn(N) :- length(_, 20), M is N - 1, churn(M).
  reach(X, Y) :- e(X, Y).
  reach(X, Y) :- e(X, Z), reach(Z, Y).
  :- table far/2.
  far(0, [0.5]).
  far(N, [Y|L]) :- far(M, [X|L]), M < 30, churn(200), N is M + 1, Y is X * 1.5.`;
const knowledge = Knowledge.fromText(RULES);
const numbers = (count) => Array.from({ length: count }, (_, i) => i);

function results(within, goal, options = {}) {
  const search = solve(within, readGoal(goal), { only: (name) => name === 'R', ...options });
  return search.all().map(({ bindings }) => writeTerm(bindings.get('R')));
}

test('a list of 100,000 elements, in a fact, a head and a body', () => {
  const list = `[${numbers(100_000).join()}]`;
  const long = knowledge.withText(`fact(${list}). head(${list}, _). body(L) :- L = ${list}.`);
  expect(
    results(long, 'fact(L), head(L, _), body(L), msort(L, S), S == L, copy_term(L, C), len(C, R)'),
  ).toEqual(['100000']);
  expect(results(long, 'fact(R)')).toEqual([list]);
});

test('recursion a million deep', () => {
  expect(results(knowledge, 'depth(1000000, R)')).toEqual(['1000000']);
  expect(
    results(
      knowledge,
      'nest(1000000, A), findall(A, true, [B]), A == B, A = B, ground(B), R = same',
    ),
  ).toEqual(['same']);
});

test('a proof 200,000 steps deep', () => {
  const { proof } = solve(knowledge, readGoal('depth(200000, _)'), { proofs: true }).next();
  let deepest = 0;
  for (const { depth } of walkProof(proof)) deepest = Math.max(deepest, depth);
  expect([deepest, proof.size]).toEqual([200_000, 600_001]);
});

test('a chain of 50,000 tabled calls, with its proof', () => {
  const chain = knowledge.withText(
    numbers(50_000)
      .map((i) => `e(${i}, ${i + 1}).`)
      .join(' '),
  );
  expect(solve(chain, readGoal('reach(0, 50000)'), { proofs: true }).next().proof.size).toBe(
    100_000,
  );
});

test('a clause of 20,000 alternatives, and a chain of 20,000 predicates', () => {
  const wide = `wide(X) :- ${numbers(20_000)
    .map((i) => `X = ${i}`)
    .join(' ; ')}.`;
  const chain = numbers(20_000)
    .map((i) => `p${i}(X) :- p${i + 1}(X).`)
    .join(' ');
  expect(
    results(Knowledge.fromText(`${wide} ${chain} p20000(X) :- wide(X).`), 'p0(R), R > 19998'),
  ).toEqual(['19999']);
});

test('a long loop runs in little memory, as terms, floats and atoms are collected', () => {
  const [sum] = results(knowledge, 'harmonic(500000, 0, R)', { memory: 16_000_000 });
  expect(Number(sum)).toBe(numbers(500_000).reduceRight((total, i) => total + 1 / (i + 1), 0));
});

test.each([
  'member(X, [f(A), g(A)]), churn(3000), member(A, [1, 2]), churn(3000), R = X',
  'catch((member(X, [1, 2]), churn(3000), X > 1, throw(t(X))), t(R), churn(3000))',
  'findall(X-Y, (between(1, 3, X), Y is X / 7, churn(3000)), R)',
  'far(N, L), N > 28, R = L',
])('collecting often changes neither answers nor proofs: %s', (goal) => {
  expect(results(knowledge, goal, { memory: 100_000 })).toEqual(results(knowledge, goal));
  const wrapped = readGoal(goal.replaceAll(/churn\((\d+)\)/g, '\\+ \\+ churn($1)'));
  const proofs = (memory) =>
    solve(knowledge, wrapped, { proofs: true, memory })
      .all()
      .map(({ proof }) => [writeTerm(proof.goal), proof.size]);
  if (!goal.startsWith('far')) expect(proofs(100_000)).toEqual(proofs(undefined));
});
