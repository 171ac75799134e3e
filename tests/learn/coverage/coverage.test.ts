import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitSet } from '@/server/learn/coverage/bit-set';
import { Coverage } from '@/server/learn/coverage/coverage';
import { inferLanguage } from '@/server/learn/coverage/language';
import { Prover } from '@/server/logic/solve';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { readAutoTask } from '../auto/support';

const THINGS = ['a', 'b', 'c', '1', '[x]'];
const PAIRS = THINGS.flatMap((one) => THINGS.map((other) => `${one}, ${other}`));
const exs = PAIRS.map((pair, at) => `${at % 3 ? 'neg' : 'pos'}(t(${pair})).`).join('\n');

describe('against the prover', () => {
  const thing = fc.constantFrom(...THINGS);
  const argument = fc.constantFrom('A', 'B', 'C', 'D', 'A', 'B', 'a', '1');
  const facts = fc.array(fc.tuple(thing, thing, thing), { minLength: 1, maxLength: 14 });
  const goal = fc
    .tuple(
      fc.constantFrom('', '', '\\+ '),
      fc.constantFrom('p', 'q', 'r'),
      argument,
      argument,
      argument,
    )
    .map(([sign, name, ...args]) => `${sign}${name}(${args.slice(0, name === 'q' ? 3 : 2)})`);
  const bodies = fc.array(goal, { minLength: 1, maxLength: 4 });
  const backgroundOf = (rows) =>
    [
      ...rows.map(([x, y]) => `p(${x}, ${y}).`),
      ...rows.map((row) => `q(${row}).`),
      'r(X, Y) :- p(X, Z), p(Z, Y).',
    ].join('\n');
  const proved = (task, clause) => {
    const prover = new Prover(task.knowledge.withClauses([clause]));
    return [...task.examples.keys()].filter(
      (at) => prover.holds(task.examples[at].instance) === 'yes',
    );
  };

  test('joins, counts and the search for one solution all cover what it proves', () => {
    fc.assert(
      fc.property(facts, bodies, (rows, goals) => {
        const task = readAutoTask({ bk: backgroundOf(rows), exs });
        const coverage = new Coverage(task);
        const clause = readClause(`t(A, B) :- ${goals.join()}`);
        const literals = coverage.toLiterals(
          clause.body,
          new Map([
            ['A', 0],
            ['B', 1],
          ]),
        );
        let tuples = coverage.start();
        for (const literal of literals) {
          const counts = coverage.count(tuples, literal);
          tuples = coverage.extend(tuples, literal);
          expect(counts.positives).toBe(coverage.covered(tuples).countShared(coverage.positives));
          expect(counts.negatives).toBe(coverage.covered(tuples).countShared(coverage.negatives));
        }
        const expected = proved(task, clause);
        expect([...coverage.covered(tuples).members()]).toEqual(expected);
        expect([...coverage.covers(clause).members()]).toEqual(expected);
        expect(proved(task, coverage.toClause(literals))).toEqual(expected);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test.each([
    't(A, A).',
    't(a, B) :- p(B, _).',
    't(_, [X]) :- X == x.',
    't(A, B) :- (p(A, C) ; p(B, _)), \\+ p(C, c).',
    't(A, _) :- number(A), B is A + 1, B > 1.',
  ])('covers %s', (text) => {
    const task = readAutoTask({ bk: 'p(a, b). p(b, c).', exs });
    const expected = proved(task, readClause(text));
    expect(expected.length).toBeGreaterThan(0);
    expect([...new Coverage(task).covers(readClause(text)).members()]).toEqual(expected);
  });
});

test('constants of a predicate with rules are found by calling it, and counted by calling it again', () => {
  const coverage = new Coverage(
    readAutoTask({
      bk: 'gteq(X, Y) :- ( var(Y) -> Y = X ; X >= Y ).',
      exs: 'pos(big(9)). pos(big(7)). neg(big(2)).',
    }),
  );
  const [literal] = coverage.toLiterals([readGoal('gteq(A, Limit)')], new Map([['A', 0]]));
  const found = coverage.countByConstants(coverage.start(), literal, [1]);
  expect(
    found.map(({ constants, counts }) => [
      coverage.values.number(constants[0]),
      counts.positives,
      counts.negatives,
    ]),
  ).toEqual([
    [9, 1, 0],
    [7, 2, 0],
    [2, 2, 1],
  ]);
  expect(literal.relation.comparison).toBe('>=');
});

test('a call that raises an error or never ends counts as failed, and is remembered', () => {
  const coverage = new Coverage(
    readAutoTask({
      bk: 'up(X) :- Y is X + 1, up(Y).\nsum(X) :- X + a > 0.',
      exs: 'pos(t(1)). neg(t(2)).',
    }),
  );
  expect(coverage.covers(readClause('t(A) :- up(A).')).count()).toBe(0);
  expect(coverage.covers(readClause('t(A) :- sum(A).')).count()).toBe(0);
  expect([...coverage.faults.keys()]).toEqual(['up/1', 'sum/1']);
});

test('a range of a bit set has exactly its members', () => {
  fc.assert(
    fc.property(fc.nat(130), fc.nat(130), (from, to) => {
      const set = new BitSet(130);
      set.addRange(from, to);
      expect([...set.members()]).toEqual([...Array(130).keys()].slice(from, to));
      expect(set.complement().count()).toBe(130 - set.count());
    }),
    { seed: 1 },
  );
});

describe('inference', () => {
  const bk = `owns(ann, rex). owns(bob, tom). age(rex, 3). age(tom, 9). near(ann, bob). near(bob, ann).
    old(Pet) :- age(Pet, Years), Years > 5.  older(A, B) :- A > B.  next(A, B) :- B is A + 1.`;
  const language = inferLanguage(readAutoTask({ bk, exs: 'pos(happy(ann)). neg(happy(bob)).' }));
  const rolesOf = (name) =>
    language.modes
      .filter(({ predicate }) => predicate === name)
      .map(({ args }) => args.map(({ role }) => role).join());

  test('gives one type to the arguments that share values or a variable', () => {
    const [person, pet] = language.types.get('owns/2');
    expect(person).not.toBe(pet);
    expect(language.headTypes).toEqual([person]);
    expect(language.types.get('old/1')).toEqual([pet]);
    expect([...language.numeric]).toEqual([language.types.get('age/2')[1]]);
    expect([...language.symmetric]).toEqual(['near/2']);
  });

  test('calls a rule only in the directions in which it works', () => {
    expect(rolesOf('owns/2')).toEqual(['input,output', 'output,input']);
    expect(rolesOf('older/2')).toEqual(['input,input']);
    expect(rolesOf('next/2')).toEqual(['input,output']);
  });
});
