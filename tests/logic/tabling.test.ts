import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { walkProof } from '@/server/logic/proofs/proof';
import { Prover, solve } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { compound } from '@/server/logic/term';
import { match } from '@/server/logic/terms';
import { answers, program } from './support';

const CYCLE = 'e(a, b). e(b, c). e(c, a). e(c, d). node(a). node(d). node(z).';

test.each([
  ['left', 'path(X, Y) :- path(X, Z), e(Z, Y). path(X, Y) :- e(X, Y).'],
  ['right', 'path(X, Y) :- e(X, Z), path(Z, Y). path(X, Y) :- e(X, Y).'],
  ['double', 'path(X, Y) :- path(X, Z), path(Z, Y). path(X, Y) :- e(X, Y).'],
  ['mutual', 'path(X, Y) :- more(X, Y) ; e(X, Y). more(X, Y) :- path(X, Z), e(Z, Y).'],
])('%s recursion over a cycle gives each answer once, and negation works over it', (_, rules) => {
  const knowledge = program(`${CYCLE} ${rules} cut_off(X) :- node(X), \\+ path(a, X).`);
  expect(answers(knowledge, 'path(b, Y)').sort()).toEqual([
    'path(b,a)',
    'path(b,b)',
    'path(b,c)',
    'path(b,d)',
  ]);
  expect(answers(knowledge, 'cut_off(X)')).toEqual(['cut_off(z)']);
});

test.each([
  ['p(X) :- e(X, Y), p(Y), X \\== Y, \\+ node(Y).', true],
  ['p(X) :- w(X, W), D is W * 2, D < 9, p(X). w(a, 1).', true],
  ['p(X) :- member(X, [a, b]), p(X).', true],
  ['p(X) :- links(X, L), member(Y, L), p(Y). links(a, [a]).', true],
  ['p(X) :- road(r(X, Y)), p(Y). road(r(a, a)).', true],
  ['p(L) :- member(X, L), p(X).', false],
  ['p(X) :- e(X, _).', false],
  ['p(X) :- e(X, Y), p(Y), !.', false],
  ['p([_|T]) :- p(T).', false],
  ['p(X) :- p(Y), X is Y + 1.', false],
  ['p(X) :- p(Y), Z is Y + 1, X = Z.', false],
  ['p(X) :- p(Y), next(Y, X). next(Y, X) :- succ(Y, X).', false],
])('%s is tabled: %s', (rules, expected) => {
  expect(analyseDependencies(program(`${CYCLE} ${rules}`)).isTabled('p/1')).toBe(expected);
});

test('negation through recursion is reported, and cannot be caught', () => {
  const rules = 'wins(X) :- e(X, Y), \\+ wins(Y).';
  const circular = program(`${rules} e(a, b). e(b, a).`);
  expect(() => answers(circular, 'catch(wins(a), _, true)')).toThrow(
    /wins\/1 depends on itself.*not stratified/,
  );
  expect(() => answers(program('p :- \\+ q. q :- \\+ p.'), 'p')).toThrow('not stratified');
  expect(analyseDependencies(circular).unstratified()).toHaveLength(1);
  expect(answers(program(`${rules} e(a, b). e(b, c).`), 'wins(X)')).toEqual(['wins(b)']);
});

test('a table that an exception broke off is filled afresh', () => {
  const knowledge = program(
    `:- table t/2. t(_, 1). t(Mode, Y) :- t(Mode, X), X < 3, Y is X + 1, ( Y = 3, Mode = bad -> throw(no) ; true ).`,
  );
  const goal =
    'catch(t(bad, _), no, true), catch((t(bad, _), A = done), no, A = again), findall(X, t(good, X), L)';
  expect(answers(knowledge, goal)).toEqual([expect.stringMatching(/again=again.*\[1,2,3\]/)]);
});

// Random stratified programs: p and q may call each other, and r may also negate them.
const CONSTANTS = ['a', 'b', 'c'];
const argument = fc.constantFrom('X', 'Y', 'Z', 'X', 'Y', 'a');
const literal = (...names) => fc.tuple(fc.constantFrom(...names), argument, argument);
const rule = (heads, calls, negated) =>
  fc.record({
    head: literal(...heads),
    body: fc.array(literal(...calls), { minLength: 1, maxLength: 3 }),
    not: fc.option(literal(...negated), { freq: 2 }),
  });
const isSafe = ({ head, body, not }) =>
  [head, not ?? head].every(([, ...args]) =>
    args.every((one) => one === 'a' || body.some((goal) => goal.slice(1).includes(one))),
  );
const programs = fc.record({
  edges: fc.uniqueArray(fc.tuple(fc.constantFrom(...CONSTANTS), fc.constantFrom(...CONSTANTS)), {
    minLength: 2,
    selector: String,
  }),
  lower: fc.array(rule(['p', 'q'], ['e', 'p', 'q'], ['e']).filter(isSafe), {
    minLength: 2,
    maxLength: 5,
  }),
  upper: fc.array(rule(['r'], ['e', 'p', 'r'], ['p', 'q']).filter(isSafe), { maxLength: 3 }),
});
const text = ([name, ...args], values = {}) =>
  `${name}(${args.map((one) => values[one] ?? one).join()})`;
const SEEDS = [{ head: ['p', 'X', 'Y'], body: [['e', 'X', 'Y']], not: null }];

function naiveFixpoint({ edges, lower, upper }) {
  const model = new Set(edges.map((edge) => text(['e', ...edge])));
  const assignments = CONSTANTS.flatMap((X) =>
    CONSTANTS.flatMap((Y) => CONSTANTS.map((Z) => ({ X, Y, Z }))),
  );
  for (const stratum of [[...lower, ...SEEDS], upper]) {
    for (let size = -1; size !== model.size;) {
      size = model.size;
      for (const { head, body, not } of stratum) {
        for (const values of assignments) {
          const fires =
            body.every((goal) => model.has(text(goal, values))) &&
            !(not && model.has(text(not, values)));
          if (fires) model.add(text(head, values));
        }
      }
    }
  }
  return model;
}

function load({ edges, lower, upper }) {
  const clause = ({ head, body, not }) =>
    `${text(head)} :- ${[...body.map((goal) => text(goal)), ...(not ? [`\\+ ${text(not)}`] : [])].join()}.`;
  const facts = edges.map((edge) => `${text(['e', ...edge])}.`);
  return program(
    [':- dynamic q/2, r/2.', ...facts, ...[...lower, ...SEEDS, ...upper].map(clause)].join('\n'),
  );
}

/** Each step is an instance of its rule, and each leaf is true. */
function expectValid(proof, model) {
  for (const { step } of walkProof(proof)) {
    const { kind, goal, rule, children } = step;
    expect(model.has(writeTerm(kind === 'negation' ? goal.args[0] : goal))).toBe(
      kind !== 'negation',
    );
    if (kind !== 'rule') continue;
    const instance = compound('', [goal, ...children.map((child) => child.goal)]);
    expect(match(compound('', [rule.head, ...rule.body]), instance)).toBeDefined();
  }
}

test('tabled answers are those of a naive fixpoint, each with a valid proof', () => {
  fc.assert(
    fc.property(programs, (made) => {
      const [knowledge, model] = [load(made), naiveFixpoint(made)];
      const prover = new Prover(knowledge);
      for (const name of ['r', 'p', 'q']) {
        for (const args of ['a,b', 'b,Y', 'X,X', 'X,Y']) {
          const goal = readGoal(`${name}(${args})`);
          const expected = [...model].filter((fact) => match(goal, readGoal(fact))).sort();
          for (const search of [solve(knowledge, goal), prover.solve(goal, { proofs: true })]) {
            const solutions = search.all();
            const found = solutions.map((solution) => writeTerm(solution.goal)).sort();
            expect(
              analyseDependencies(knowledge).isTabled(`${name}/2`) ? found : [...new Set(found)],
            ).toEqual(expected);
            for (const { proof } of solutions.slice(0, 3)) if (proof) expectValid(proof, model);
          }
        }
      }
    }),
    { seed: 1, numRuns: 120 },
  );
});

/** The size of each true fact's smallest proof, by relaxing until nothing shrinks. */
function smallestSizes({ edges, lower, upper }, model) {
  const sizes = new Map(edges.map((edge) => [text(['e', ...edge]), 1]));
  const assignments = CONSTANTS.flatMap((X) =>
    CONSTANTS.flatMap((Y) => CONSTANTS.map((Z) => ({ X, Y, Z }))),
  );
  for (let changed = true; changed;) {
    changed = false;
    for (const { head, body, not } of [...lower, ...SEEDS, ...upper]) {
      for (const values of assignments.filter((one) => !not || !model.has(text(not, one)))) {
        const size = body.reduce(
          (sum, goal) => sum + (sizes.get(text(goal, values)) ?? Infinity),
          not ? 2 : 1,
        );
        if (size >= (sizes.get(text(head, values)) ?? Infinity)) continue;
        sizes.set(text(head, values), size);
        changed = true;
      }
    }
  }
  return sizes;
}

test('distinct proofs are valid, start with a smallest, never shrink and never repeat', () => {
  fc.assert(
    fc.property(programs, (made) => {
      const [knowledge, model] = [load(made), naiveFixpoint(made)];
      const smallest = smallestSizes(made, model);
      for (const goal of ['p(a,b)', 'q(b,a)', 'r(a,c)', 'p(c,c)']) {
        const search = distinctProofs(knowledge, readGoal(goal), { budget: 50_000 });
        const proofs = search.take(6).map(({ proof }) => proof);
        const sizes = proofs.map((proof) => proof.size);
        expect(sizes[0]).toBe(smallest.get(goal));
        if (sizes.length === 0) expect(search.status).toBe('no-more');
        expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
        expect(new Set(proofs.map((proof) => JSON.stringify(proof))).size).toBe(proofs.length);
        for (const proof of proofs) expectValid(proof, model);
      }
    }),
    { seed: 2, numRuns: 120 },
  );
});
