import { describe, expect, test } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { listLeaves } from '@/server/logic/proofs/proof';
import { holds, Prover, solve } from '@/server/logic/solve';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { answers, example, outline, program } from './support';

const proofOf = (knowledge, goal) =>
  solve(knowledge, readGoal(goal), { proofs: true }).next().proof;

describe('a search', () => {
  test('is lazy, and tells "no more" from "gave up"', () => {
    const knowledge = program('nat(0). nat(s(N)) :- nat(N). two(a). two(b).');
    const endless = solve(knowledge, readGoal('nat(X)'), { budget: 200 });
    expect(endless.take(3)).toHaveLength(3);
    expect(endless.status).toBe('open');
    endless.take(Infinity);
    expect(endless).toMatchObject({ status: 'gave-up', steps: 200 });
    const finite = solve(knowledge, readGoal('two(X)'));
    expect(finite.take(5)).toHaveLength(2);
    expect(finite.status).toBe('no-more');
  });

  test('takes the same steps whatever was asked before', () => {
    const steps = (knowledge) =>
      solve(knowledge, readGoal('related(mary, X)'))
        .all()
        .map((one) => one.steps);
    const used = example('family');
    answers(used, 'related(X, Y), parent(_, X), atom_length(X, 4)');
    expect(steps(used)).toEqual(steps(example('family')));
  });

  test('keeps values that it made up apart from facts added meanwhile', () => {
    const knowledge = program(
      'n(1). n(2). same(X, Y) :- atom_concat(new, er, X), n(_), atom_concat(ne, wer, Y), X == Y.',
    );
    const search = solve(knowledge, readGoal('same(X, Y)'));
    search.next();
    knowledge.withText('n(newer).');
    expect(search.all()).toHaveLength(1);
  });

  test('a prover goes on after an error and after giving up', () => {
    const prover = new Prover(program('loop(X) :- loop(f(X)). ok.'));
    expect(() => prover.holds(readGoal('X > 1'))).toThrow('cannot be worked out');
    expect(prover.holds(readGoal('loop(a)'), { budget: 100 })).toBe('gave-up');
    expect([prover.holds(readGoal('ok')), prover.holds(readGoal('\\+ ok'))]).toEqual(['yes', 'no']);
    expect(prover.steps).toBeGreaterThan(100);
  });
});

describe('a proof', () => {
  test('names the clause and the line of each step', () => {
    const proof = proofOf(program('p(X) :- q(X), X > 1.\nq(1).\nq(2).'), 'p(X)');
    expect(outline(proof)).toBe('p(2) <- (q(2), 2>1)');
    expect(proof.rule).toMatchObject(readClause('p(X) :- q(X), X > 1.'));
    expect(listLeaves(proof).map(({ kind, place }) => [kind, place?.line])).toEqual([
      ['fact', 3],
      ['builtin', undefined],
    ]);
    expect(JSON.parse(JSON.stringify(proof))).toEqual(proof);
  });

  test.each([
    [
      'p :- between(1, 3, X), length(_, X), ( X < 2 -> a ; b ). a :- fail. b.',
      'p <- (between(1,3,2), length([_G1,_G2],2), \\+2<2, b)',
    ],
    ['p :- ( a ; b ), !. a :- fail. b.', 'p <- (b)'],
    ['p :- ( q(1) -> a ; b ). q(2). a. b.', 'p <- (\\+q(1), b)'],
    ['p :- ( q(X) -> a(X) ; true ). q(2). a(_).', 'p <- (q(2), a(2))'],
    [
      'p :- not(q(1)), findall(X, q(X), L), member(_, L). q(2).',
      'p <- (\\+q(1), findall(_G1,q(_G1),[2]), member(2,[2]))',
    ],
    [
      'p :- call(q, X), G = (q(X), X > 1), G. q(2).',
      'p <- (q(2), (q(2),2>1)=(q(2),2>1), q(2),2>1 <- (q(2), 2>1))',
    ],
    [
      'p :- q(X), _ = [a, b, c, d, e, f, g, h, i, X]. q(2).',
      'p <- (q(2), [a,b,c,d,e,f,g,h,i,2]=[a,b,c,d,e,f,g,h,i,2])',
    ],
    ['p :- phrase(s, [a]). s --> w. w([a|R], R).', 'p <- (s([a],[]) <- (w([a],[])))'],
    [
      ':- table any/1. p :- any(X), X = 1. any(X) :- open(X). open(_).',
      'p <- (any(1) <- (open(1)), 1=1)',
    ],
  ])('%s', (text, expected) => {
    expect(outline(proofOf(program(text), 'p'))).toBe(expected);
  });
});

describe('a mistake in a program', () => {
  test.each([
    [
      'parent(a, b).\nkin(X) :- parnet(X, _).',
      'kin(X)',
      /^rules.pl:2:1: Unknown predicate parnet\/2. Did you mean parent\/2\? The rule is: kin/,
    ],
    ['parent(a, b).', 'parent(a)', /Unknown predicate parent\/1. Did you mean parent\/2/],
    ['a.', 'zebra(1)', /declare it with :- dynamic zebra\/1/],
    [
      'p(X) :- X > 1.',
      'p(_)',
      /^rules.pl:1:1: X > 1 cannot be worked out: X has no value yet.*The rule is: p\(X\) :- X > 1.$/,
    ],
    [
      'p(X) :- Y is X + 1, Y > 0.',
      'p(old)',
      /Y is X \+ 1 cannot be worked out: it needs a number, but got old/,
    ],
    [
      'p(L) :- sum_list(L, _).',
      'p([a])',
      /sum_list\(L, _\) cannot be worked out.*The rule is: p\(L\)/,
    ],
    ['p(X) :- _ is 1 / X.', 'p(0)', /divides by zero/],
    [
      'p :- write(hello).',
      'catch(p, _, true)',
      /write\/1 is not available: rules here do no input or output/,
    ],
    ['p :- assertz(q).', 'p', /cannot change the knowledge/],
    ['p :- shell(ls).', 'p', /cannot reach the computer/],
    ['p :- throw(oops).', 'p', /nothing catches oops/],
    ['a.', 'X = f(X)', /contains itself/],
    ['a.', '_X = [a|_X], length(_X, _)', /contains itself/],
    ['a.', '_X = _X + 1, _ is _X', /contains itself/],
    ['a.', '_X = f(_X), findall(_X, true, _)', /contains itself/],
    ['a.', '_G = (true, _G), call(_G)', /contains itself/],
    ['a.', "'$open_bag'", /Unknown predicate/],
  ])('%s asked %s', (text, goal, message) => {
    expect(() => answers(program(text), goal)).toThrow(message);
  });

  test('defining a control construct or a comparison is refused at its place', () => {
    expect(() => program('a.\nX > Y :- bigger(X, Y).')).toThrow(/rules.pl:2:1: .*built in/);
  });
});

describe('the budget', () => {
  const knowledge = program(
    'p(X) :- p(Y), X is Y + 1.\nspin(N) :- spin(s(N)).\ntwice(0, a) :- !.\ntwice(N, f(T, T)) :- M is N - 1, twice(M, T).',
  );

  test('names the predicate, and never says no', () => {
    const search = solve(knowledge, readGoal('p(X)'), { budget: 5000 });
    expect(search.next()).toBeUndefined();
    expect(search.gaveUp.message).toMatch(/^Gave up after 5000 steps in p\/1/);
  });

  test.each([
    'catch(p(_), _, true)',
    '\\+ p(_)',
    'repeat, fail',
    'between(1, inf, X), X < 0',
    'length(_, N), N < 0',
    'length(_, 3000000)',
    'functor(_, f, 1000000000000)',
    'numlist(1, 3000000, _)',
    '_ is 7 ** (10 ** 9)',
    '_ is 1 << (1 << 40)',
    'twice(200, T), findall(T, true, _)',
    'twice(200, T), term_to_atom(T, _)',
    'format(atom(_), "~*c", [1000000000, 97])',
    'format(atom(_), "~t~1000000000|", [])',
  ])('stops %s', (goal) => {
    expect(holds(knowledge, readGoal(goal), { budget: 20_000, memory: 4_000_000 })).toBe('gave-up');
  });

  test.each(['_ is -X', '_ is msb(X)', 'X > 0', '0 @< X, X @> 0'])(
    'charges %s by the size of a large integer',
    (goal) => {
      const steps = (text) => solve(knowledge, readGoal(`X is 1 << 256000, ${text}`)).next().steps;
      expect(steps(goal) - steps('true')).toBeGreaterThanOrEqual(1000);
    },
  );

  test('charges for an exception that is caught', () => {
    expect(solve(knowledge, readGoal('catch(absent, _, true)')).next().steps).toBeGreaterThan(100);
  });

  test('counts memory', () => {
    const search = solve(knowledge, readGoal('spin(0)'), { memory: 200_000 });
    search.next();
    expect(search.gaveUp).toMatchObject({ resource: 'memory', predicate: 'spin/1' });
  });

  test('an answer too large to write is not handed out', () => {
    const search = solve(knowledge, readGoal('twice(200, T)'));
    expect([search.next(), search.status]).toEqual([undefined, 'gave-up']);
  });
});

describe('derived knowledge', () => {
  const base = Knowledge.fromText('p(1). p(2).', 'a').withText('p(3). q(X) :- p(X).', 'b');

  test('replaces a source in its place, and leaves the original alone', () => {
    expect(answers(base.withText('p(9).', 'a'), 'q(X)')).toEqual(['q(9)', 'q(3)']);
    expect(answers(base.withoutSource('a'), 'q(X)')).toEqual(['q(3)']);
    expect(answers(base.withoutClauses(['p/1']), 'q(X)')).toEqual([]);
    expect(answers(base, 'q(X)')).toEqual(['q(1)', 'q(2)', 'q(3)']);
  });

  test('shares the facts that it does not touch, with their indexes', () => {
    const derived = base.withText('r(1).').withClauses([readClause('p(4)')]);
    expect(derived.definition('p/1').parts[0].facts).toBe(base.definition('p/1').parts[0].facts);
    expect(derived.relation('p/1').size).toBe(4);
  });

  test('takes columns in bulk', () => {
    const { constants } = base;
    const columns = [
      Int32Array.of(constants.atom('a'), constants.atom('b')),
      Int32Array.of(constants.float(1.5), constants.integer(2)),
    ];
    expect(
      answers(
        base.withSource(base.sourceBuilder('t').addColumns('size', columns).build()),
        'size(X, 1.5)',
      ),
    ).toEqual(['size(a,1.5)']);
  });

  test("a program's own predicate hides the library's, but not from the library", () => {
    const own = program('length(car, short). append(_, _, mine). dif(_, _).');
    expect(
      answers(own, 'length(car, X), append(a, b, Y), prefix([P], [1]), dif(a, a)'),
    ).toHaveLength(1);
  });
});
