import { describe, expect, test } from 'vitest';
import { foil } from '@/server/learn/foil/method';
import { seededRandom } from '@/server/learn/random';
import { runMethod } from '@/server/learn/run';
import { writeCompactClause } from '@/server/logic/syntax/write';
import {
  accuracyOn,
  chessFiles,
  expectRules,
  labelled,
  loanFiles,
  range,
  readFoilTask,
} from './support';

/** Things t0, t1, ..., each with the facts that `factsOf` gives, labelled by `holds`. */
function things(count, factsOf, holds, more = {}) {
  const bk = range(count)
    .flatMap((n) => factsOf(`t${n}`, n).filter(Boolean))
    .sort()
    .join('.\n');
  const exs = range(count)
    .map((n) => labelled(`good(t${n})`, holds(n)))
    .join('');
  return readFoilTask({ bk: `${bk}.\n`, exs, ...more });
}

const textOf = (learned) =>
  learned.rules.map(({ clause }) => writeCompactClause(clause)).join('\n');

describe('kinds of literal', () => {
  test('a new variable', () => {
    const task = things(
      60,
      (t, n) => [
        `part(${t}, a${n})`,
        `part(${t}, b${n})`,
        n % 3 === 0 && `red(a${n})`,
        n % 5 === 0 && `red(b${n})`,
      ],
      (n) => n % 3 === 0 || n % 5 === 0,
    );
    expectRules(runMethod(foil, task), ['good(T) :- part(T, P), red(P).']);
  });

  test('a negation, unless turned off', () => {
    const task = things(
      60,
      (t, n) => [n % 2 && `odd(${t})`, n % 3 === 0 && `broken(${t})`],
      (n) => n % 2 && n % 3,
    );
    expectRules(runMethod(foil, task), ['good(T) :- odd(T), \\+ broken(T).']);
    expect(textOf(runMethod(foil, task, { negation: false }))).not.toContain('\\+');
  });

  test('a negation with a variable of its own', () => {
    const task = things(
      200,
      (t, n) => [`item(${t})`, n % 2 && `owner(${t}, p${n})`],
      (n) => n % 2 === 0,
    );
    expectRules(runMethod(foil, task), ['good(T) :- \\+ owner(T, _).']);
  });

  test('equality and its opposite', () => {
    const pairs = range(64).map((n) => [`v${n % 8}`, `v${n >> 3}`]);
    const task = (same) =>
      readFoilTask({
        exs: pairs.map(([a, b]) => labelled(`p(${a}, ${b})`, (a === b) === same)).join(''),
      });
    expect(textOf(runMethod(foil, task(true)))).toBe('p(A,B):-A=B');
    expect(textOf(runMethod(foil, task(false)))).toBe('p(A,B):-A\\=B');
    expect(runMethod(foil, task(true), { equality: false, constants: false }).rules).toEqual([]);
  });

  test('a constant, unless turned off', () => {
    const task = things(
      60,
      (t, n) => [`colour(${t}, ${['red', 'green', 'blue'][n % 3]})`],
      (n) => n % 3 === 1,
    );
    expectRules(runMethod(foil, task), ['good(T) :- colour(T, green).']);
    expect(runMethod(foil, task, { constants: false }).rules).toEqual([]);
  });

  test('but not a value that occurs once', () => {
    const task = things(
      8,
      (t, n) => [`part(${t}, wall${n})`],
      (n) => n < 4,
    );
    expect(runMethod(foil, task).rules).toEqual([]);
  });

  test('thresholds on a number that a determinate literal brings in', () => {
    const task = things(
      100,
      (t, n) => [`weight(${t}, ${n}.5)`],
      (n) => n >= 30 && n <= 60,
    );
    expectRules(runMethod(foil, task), ['good(T) :- weight(T, W), W >= 30.5, W =< 60.5.']);
    expect(runMethod(foil, task, { thresholds: false }).rules).toEqual([]);
  });

  test('a threshold on a number that some positive cases lack', () => {
    const task = things(
      100,
      (t, n) => [n % 10 && `age(${t}, ${n})`, n % 20 === 0 && `exempt(${t})`],
      (n) => (n % 10 ? n > 70 : n % 20 === 0),
    );
    expectRules(runMethod(foil, task), ['good(T) :- age(T, A), A >= 71.', 'good(T) :- exempt(T).']);
  });

  test('a declared comparison takes the threshold, strict or not', () => {
    const bias = ':- modeh(1, good(+t)). :- modeb(1, size(+t, -n)). :- modeb(1, below(+n, #n)).';
    const facts = (t, n) => [`size(${t}, ${n})`, n === 0 && 'below(X, Y) :- X < Y'];
    expectRules(
      runMethod(
        foil,
        things(80, facts, (n) => n < 25, { bias }),
      ),
      ['good(T) :- size(T, S), below(S, 25).'],
    );
  });

  test('numbers that only identify the cases are not compared, even when they are sorted by label', () => {
    const bk = range(60)
      .map((n) => `colour(${n}, ${n % 2 ? 'red' : 'blue'}).\n`)
      .join('');
    const exs = range(60)
      .map((n) => labelled(`good(${n})`, n < 30))
      .join('');
    expect(runMethod(foil, readFoilTask({ bk, exs })).rules).toEqual([]);
  });
});

describe('pruning', () => {
  const pairs = range(36).map((n) => [n % 6, Math.floor(n / 6)]);
  const work = (bk, bias) => {
    const exs = pairs.map(([a, b]) => labelled(`p(x${a}, y${b})`, a === b)).join('');
    return runMethod(foil, readFoilTask({ bk, exs, bias }), { constants: false }).detail
      .gainComputations;
  };
  const links = range(6)
    .map((n) => `link(x${n}, y${n}).\n`)
    .join('');
  const declared = 'head_pred(p, 2). body_pred(link, 2).';

  test('types save gain computations', () => {
    const typed = (x, y) => `${declared} type(p, (${x}, ${y})). type(link, (${x}, ${y})).`;
    expect(work(links, typed('x', 'y'))).toBeLessThan(work(links, typed('any', 'any')));
  });

  test('so does symmetry', () => {
    const bias = `${declared} type(p, (any, any)). type(link, (any, any)).`;
    expect(work(links, `${bias} symmetric(link).`)).toBeLessThan(work(links, bias));
  });
});

describe('the stopping rule', () => {
  const random = seededRandom(3);
  const features = range(300).map(() => range(12).map(() => random() < 0.5));
  const noisy = things(
    300,
    (t, n) => features[n].map((has, at) => has && `f${at}(${t})`),
    (n) => (features[n][0] && features[n][1]) !== (n % 25 === 0),
  );

  test('leaves wrong labels unexplained, and names them', () => {
    const learned = runMethod(foil, noisy);
    const unchecked = runMethod(foil, noisy, { stoppingRule: false });
    expect(unchecked.rules.length).toBeGreaterThan(learned.rules.length + 3);
    const { examples, message } = learned.findings.find(({ kind }) => kind === 'uncovered');
    expect(examples.length).toBeGreaterThan(2);
    expect(examples.filter((n) => n % 25 === 0).length).toBeGreaterThan(examples.length / 2);
    expect(message).toContain('stoppingRule');
  });
});

describe('whole tasks', () => {
  test('chess is learned to 99%, and the theory is not used', () => {
    const learned = runMethod(foil, readFoilTask(chessFiles(1, 1000)));
    expect(accuracyOn(readFoilTask(chessFiles(2, 1000)), learned)).toBeGreaterThan(0.99);
    expect(
      learned.rules.flatMap(({ origins }) => origins).every(({ from }) => from === 'data'),
    ).toBe(true);
  });

  test('loans are learned with no declarations, and the same each time', () => {
    const learned = runMethod(foil, readFoilTask(loanFiles(1, 600, '')));
    expect(accuracyOn(readFoilTask(loanFiles(2, 600, '')), learned)).toBeGreaterThan(0.97);
    expect(runMethod(foil, readFoilTask(loanFiles(1, 600, '')))).toEqual(learned);
  });

  test('the declared limit on conditions holds', () => {
    const files = chessFiles(1, 400);
    const { rules } = runMethod(
      foil,
      readFoilTask({ ...files, bias: `${files.bias} max_body(1).` }),
    );
    expect(rules.map(({ clause }) => clause.body.length)).toEqual([1, 1]);
  });

  test('a spent budget or a cancellation gives the rules so far', () => {
    const task = readFoilTask(chessFiles(1, 1000));
    const whole = runMethod(foil, task);
    const part = runMethod(foil, task, {}, { seed: 1, budget: whole.steps / 2 });
    expect(part.stopped).toBe('budget');
    expect(part.rules[0]).toEqual(whole.rules[0]);
    expect(part.rules.length).toBeLessThan(whole.rules.length);
    expect(runMethod(foil, task, {}, { seed: 1, cancelled: () => true })).toMatchObject({
      stopped: 'cancelled',
      rules: [],
    });
  });

  test('with no fact about the cases, it says so', () => {
    const { rules, findings } = runMethod(
      foil,
      readFoilTask({ bk: 'red(x1). red(x2).', exs: 'pos(good(t1)). neg(good(t2)).' }),
      { constants: false },
    );
    expect(rules).toEqual([]);
    expect(findings).toMatchObject([
      { kind: 'no-rule', message: expect.stringContaining('spell their names alike') },
    ]);
  });
});
