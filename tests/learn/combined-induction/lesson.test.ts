import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { implied, induce } from '@/server/learn/combined-induction/induction';
import { findLevels } from '@/server/learn/combined-induction/ladder';
import { nextQuestion } from '@/server/learn/combined-induction/question';
import { matchInstance } from '@/server/learn/combined-induction/space';
import { dropImpliedThresholds } from '@/server/learn/combined-induction/thresholds';
import { Knowledge } from '@/server/logic/knowledge';
import { holds } from '@/server/logic/solve';
import { readClause } from '@/server/logic/syntax/read';
import { writeCompactClause, writeTerm } from '@/server/logic/syntax/write';
import { getArguments } from '@/server/logic/term';
import { conjunction } from '@/server/logic/terms';
import { analysisOnly, canonical, example, meaning, taught, yesToAll, type Expert } from './expert';

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Judges a case by the arguments of its conclusion. */
const judging =
  (accepts: (...args: string[]) => boolean): Expert =>
  ({ clause }) =>
    accepts(...getArguments(clause.head).map((arg) => writeTerm(arg))) ? 'yes' : 'no';

describe('conditions that only test', () => {
  test('comparisons, arithmetic and negation stay in the rule, wherever they stand', () => {
    const knowledge = Knowledge.fromText(`
      hire(P) :- \\+ banned(P, _), age(P, A), Next is A + 1, Next > 18.
      banned(eve, 2020). age(ann, 30). age(eve, 40). age(tim, 9). age(bob, 50).`);
    const { rule, asked, ending } = taught(knowledge, 'hire(ann)', yesToAll);
    expect(rule).toBe(
      canonical('hire(P) :- \\+ banned(P, Y), age(P, A), Next is A + 1, Next > 18'),
    );
    expect(asked.map(({ clause }) => writeTerm(clause.head))).toEqual(['hire(ann)', 'hire(bob)']);
    expect(ending).toBe('converged');
  });

  test('a value that no fact supplies is made up, and passes the tests', () => {
    const knowledge = Knowledge.fromText('fee(Age, Name, L) :- Age >= 18, atom_length(Name, L).');
    const { asked, statuses } = taught(knowledge, 'fee(18, ann, L)', yesToAll);
    expect(statuses).toEqual(['free', 'free', 'free']);
    for (const { clause } of asked) expect(holds(knowledge, conjunction(clause.body))).toBe('yes');
  });

  test('a fact on which a test raises an error is passed over', () => {
    const knowledge = Knowledge.fromText(
      'old(P) :- age(P, A), A > 60. age(ann, 70). age(bob, unknown). age(cy, 80).',
    );
    expect(taught(knowledge, 'old(ann)', yesToAll).statuses).toEqual(['free', 'free']);
  });
});

describe('other kinds of basic rule', () => {
  test.each([
    [
      'a cut',
      'grade(S, G) :- mark(S, M), M > 50, !, G = pass. grade(S, fail) :- mark(S, _). mark(a, 20). mark(b, 90). mark(c, 30).',
      'grade(a, G)',
    ],
    [
      'a cut after a choice',
      'first(S, M) :- mark(S, M), !. mark(a, 20). mark(a, 25). mark(c, 30).',
      'first(a, M)',
    ],
    [
      'a condition',
      'fee(S, F) :- age(S, A), (A < 18 -> F = half ; F = full). age(a, 30). age(b, 9). age(c, 40).',
      'fee(a, F)',
    ],
    [
      'findall',
      'large(P) :- person(P), findall(C, child(P, C), Cs), length(Cs, N), N > 1. person(a). person(b). child(a, x). child(a, y). child(b, u). child(b, v). child(b, w).',
      'large(a)',
    ],
    [
      'grammar rules',
      'greeting --> [hello], name. name --> [ann]. name --> [bob].',
      'greeting([hello, ann], [])',
    ],
    ['a blank variable', 'busy(P) :- job(P, _). job(a, cook). job(b, smith).', 'busy(a)'],
  ])(
    'with %s, every question follows from the basic rules and yes to all frees everything',
    (_, program, goal) => {
      const knowledge = Knowledge.fromText(program);
      const { asked, statuses, questions } = taught(knowledge, goal, yesToAll);
      expect(questions).toBeGreaterThan(0);
      for (const { clause } of asked) expect(holds(knowledge, clause.head)).toBe('yes');
      expect(new Set(statuses)).toEqual(new Set(['free']));
    },
  );
});

describe('between a constant and a variable', () => {
  const openings = `
    fits(K, S) :- kind(K), size(S).
    ${['oval', 'square', 'door', 'wall'].map((kind) => `kind(${kind}).`).join(' ')}
    ${upTo(64)
      .map((size) => `size(${size}).`)
      .join(' ')}
    is_a(sort, oval, window). is_a(sort, square, window). is_a(sort, window, aperture). is_a(sort, door, aperture).`;

  test('a class and a range are found, the range by halving', () => {
    const expert = judging(
      (kind, size) => ['oval', 'square'].includes(kind) && +size >= 12 && +size <= 40,
    );
    const result = taught(Knowledge.fromText(openings), 'fits(oval, 20)', expert, { ranges: true });
    expect(result.rule).toBe(
      canonical('fits(K,S) :- kind(K), size(S), is_a(sort,K,window), S >= 12, S =< 40'),
    );
    expect(result.statuses).toEqual(['class', 'range']);
    expect(result.induction.variables.map(({ type }) => type)).toEqual(['sort', 'whole number']);
    expect(result.questions).toBeLessThan(20);
  });

  test('a class with classes below it lists its members', () => {
    const result = taught(
      Knowledge.fromText(openings),
      'fits(oval, 20)',
      judging((kind) => kind !== 'wall'),
    );
    expect(result.rule).toBe(
      canonical('fits(K,S) :- kind(K), size(S), memberchk(K,[window,door,oval,square])'),
    );
  });

  test('a number is ordered when its declared type is linear', () => {
    const declared = Knowledge.fromText(
      `${openings} type(fits, (sort, length)). linear(length, 0, 63).`,
    );
    const result = taught(
      declared,
      'fits(oval, 20)',
      judging((_, size) => +size <= 30),
    );
    expect(result.rule).toBe(canonical('fits(K,S) :- kind(K), size(S), S =< 30'));
    expect(result.induction.variables[1].type).toBe('length');
  });

  test('a range of one number is that number', () => {
    const result = taught(
      Knowledge.fromText(openings),
      'fits(oval, 20)',
      judging((_, size) => size === '20'),
      { ranges: true },
    );
    expect(result.rule).toBe(canonical('fits(K,20) :- kind(K), size(20)'));
  });

  test('a value that stands in two hierarchies climbs the one named after its predicate', () => {
    const knowledge = Knowledge.fromText(`
      p(X) :- colour(X, _). colour(a, orange). colour(b, red). colour(c, blue).
      is_a(food, orange, fruit). is_a(food, pear, fruit). is_a(colour, orange, warm). is_a(colour, red, warm).`);
    expect(
      taught(
        knowledge,
        'p(a)',
        judging((thing) => thing !== 'c'),
      ).rule,
    ).toBe(canonical('p(X) :- colour(X, C), is_a(colour, C, warm)'));
  });

  test('a hierarchy with a cycle is climbed once', () => {
    const knowledge = Knowledge.fromText('p(X) :- q(X). q(a). q(b). q(c). is_a(a, b). is_a(b, a).');
    expect(taught(knowledge, 'p(a)', yesToAll).statuses).toEqual(['free']);
  });
});

test('the shorter form does not hide a pinned variable', () => {
  const knowledge = Knowledge.fromText(`
    heir(X, Y) :- grandparent(X, Y), alive(Y).
    grandparent(X, Y) :- parent(X, Z), parent(Z, Y).
    parent(a, b). parent(a, c). parent(b, d). parent(c, d). alive(d).`);
  expect(taught(knowledge, 'heir(a, d)', yesToAll).short).toBe(
    canonical('heir(X,Y) :- grandparent(X,Y), alive(Y)'),
  );
  const throughB = 'heir(X,Y) :- parent(X,b), parent(b,Y), alive(Y)';
  expect(taught(knowledge, 'heir(a, d)', meaning(throughB)).short).toBe(canonical(throughB));
});

test('a skipped instance is replaced by another, until there is none', () => {
  const { asked, ending } = taught(example('family'), 'related(ringo, mary)', ({ ask }) =>
    ask === 'solution' ? 'yes' : 'skip',
  );
  // The facts hold eight pairs of a grandparent and a grandchild.
  expect(new Set(asked.map(({ clause }) => writeCompactClause(clause))).size).toBe(8);
  expect(asked).toHaveLength(8);
  expect(ending).toBe('exhausted');
});

test('a fact, and a proof too large for a rule, are refused', () => {
  expect(() => taught(example('family'), 'parent(ringo, george)', yesToAll)).toThrow(/plain fact/);
  const counting = Knowledge.fromText('down(0). down(N) :- N > 0, M is N - 1, down(M).');
  expect(() => taught(counting, 'down(500)', yesToAll)).toThrow(/the limit is 200/);
});

describe('on many facts', () => {
  test('a trillion instances are no obstacle', () => {
    const names = upTo(6).map((i) => `V${i}`);
    const facts = upTo(6).flatMap((i) => upTo(100).map((value) => `p${i}(c${i}_${value}).`));
    const rule = (args: string[]) => `t(${args}) :- ${args.map((arg, i) => `p${i}(${arg})`)}`;
    const target = rule(names.with(4, 'c4_0'));
    const result = taught(
      Knowledge.fromText(`${rule(names)}. ${facts.join(' ')}`),
      `t(${upTo(6).map((i) => `c${i}_0`)})`,
      meaning(target),
    );
    expect(result).toMatchObject({ rule: canonical(target), ending: 'converged' });
  });

  const rows = upTo(5000).map((i) => `row(r${i}, ${i === 4999 ? 'blue' : 'red'}).`);
  const knowledge = Knowledge.fromText(
    `t(R) :- row(R, C), shade(C). shade(red). shade(blue). ${rows.join(' ')}`,
  );
  const afterOneYes = () => {
    const { induction, asked } = taught(knowledge, 't(r0)', analysisOnly);
    const instance = taught(knowledge, 't(r1)', analysisOnly).asked[0].clause;
    expect(asked).toHaveLength(2);
    return induce(induction.space, [{ id: '1', instance, accepted: true }]);
  };

  test('the one instance that would help is found among thousands', () => {
    const next = nextQuestion(knowledge, afterOneYes(), { budget: 400_000 });
    expect(next.kind === 'question' && next.values.map((value) => writeTerm(value))).toEqual([
      'r4999',
      'blue',
    ]);
  });

  test('running out of steps is not reported as "no such instance"', () => {
    expect(nextQuestion(knowledge, afterOneYes(), { budget: 100 }).kind).toBe('gave-up');
  });
});

describe('for random targets', () => {
  const NAMES = ['A', 'B', 'C', 'D', 'E'];
  const ruleOver = ([a, b, c, d, e]: string[]) =>
    `t(${a},${e}) :- left(${a},${b},${c}), right(${c},${d},${e})`;
  const triple = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2));
  const worlds = fc.record({
    left: fc.array(triple, { maxLength: 10 }),
    right: fc.array(triple, { maxLength: 10 }),
    pinned: fc.subarray(NAMES),
  });

  function play({ left, right, pinned }) {
    const facts = (name: string, rows: number[][]) =>
      rows.map((row) => `${name}(${row.map((value) => `v${value}`)}).`).join(' ');
    const [lefts, rights] = [
      [[0, 0, 0], ...left],
      [[0, 0, 0], ...right],
    ];
    const knowledge = Knowledge.fromText(
      `${ruleOver(NAMES)}. ${facts('left', lefts)} ${facts('right', rights)}`,
    );
    const target = ruleOver(NAMES.map((name) => (pinned.includes(name) ? 'v0' : name)));
    const instances = lefts.flatMap((l) =>
      rights
        .filter((r) => r[0] === l[2])
        .map((r) => ruleOver([...l, r[1], r[2]].map((value) => `v${value}`))),
    );
    return { target, instances, ...taught(knowledge, 't(v0, v0)', meaning(target)) };
  }

  test('the loop ends at the target whenever the facts hold a near miss for every variable', () => {
    const nearMisses = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const property = fc.property(worlds, ({ left, right, pinned }) => {
      const result = play({
        left: [...left, ...nearMisses],
        right: [...right, ...nearMisses],
        pinned,
      });
      expect(result).toMatchObject({ rule: canonical(result.target), ending: 'converged' });
    });
    fc.assert(property, { seed: 1987, numRuns: 60 });
  });

  test('on any facts, it asks nothing that is implied and ends at a rule that agrees with the target', () => {
    const property = fc.property(worlds, (world) => {
      const { target, instances, clause, induction, answers } = play(world);
      for (const [i, { instance }] of answers.entries()) {
        const before = induce(induction.space, answers.slice(0, i));
        expect(
          implied(before, findLevels(before.ladders, matchInstance(before.space, instance)!)),
        ).toBeUndefined();
      }
      const verdicts = (rule: string) =>
        instances.map((text) => meaning(rule)({ ask: 'solution', clause: readClause(text) }));
      expect(verdicts(writeCompactClause(clause))).toEqual(verdicts(target));
    });
    fc.assert(property, { seed: 1987, numRuns: 100 });
  });
});

describe('a rule that is shown to the expert', () => {
  const years = [2, 5, 7, 9, 12].map((count) => `service(e${count}, ${count}, day).`).join('\n');
  const staff = Knowledge.fromText(
    `${years}\nsenior(Person) :- service(Person, Years, _Time), Years >= 2.`,
  );
  const fromSeven = ({ clause }) => (clause.body[0].args[1].value >= 7 ? 'yes' : 'no');

  test('keeps only the tighter of two thresholds, and names a variable without its underscore', () => {
    const { rule, induction } = taught(staff, 'senior(e9)', fromSeven, { ranges: true });
    expect(rule.match(/>=\s*\d+/g)).toEqual(['>=7']);
    expect(induction.variables.map(({ name }) => name)).toEqual(['Person', 'Years', 'Time']);
  });

  test.each([
    ['X > 0, Y is 1 / X, X >= 7, X =< 9', 'X >= 7, Y is 1 / X, X =< 9'],
    ['X >= 7, 7 < X, Y >= 2', '7 < X, Y >= 2'],
    ['7 >= 2, 1 > 2, X < 3, X =< 3', '1 > 2, X < 3'],
  ])('reduces %s to %s', (body, reduced) => {
    const read = (text) => readClause(`p(X, Y) :- ${text}.`).body;
    expect(dropImpliedThresholds(read(body))).toEqual(read(reduced));
  });
});
