import { expect, test } from 'vitest';
import { focl } from '@/server/learn/focl/method';
import { foil } from '@/server/learn/foil/method';
import { runMethod } from '@/server/learn/run';
import { atom, compound } from '@/server/logic/term';
import {
  accuracyOn,
  chessFiles,
  expectRules,
  labelled,
  range,
  readFoilTask,
} from '../foil/support';

/** The 32 things with each choice of the features a to e, four times over. */
function featureTask(holds, theory, bias = '') {
  const has = (n) =>
    Object.fromEntries([...'abcde'].map((name, bit) => [name, Boolean(n & (1 << bit))]));
  const bk = [...'abcde'].flatMap((name) =>
    range(128)
      .filter((n) => has(n)[name])
      .map((n) => `${name}(t${n}).\n`),
  );
  const exs = range(128).map((n) => labelled(`good(t${n})`, holds(has(n))));
  return readFoilTask({ bk: bk.join(''), exs: exs.join(''), theory, bias });
}

const kinds = ({ findings }) => findings.map(({ kind }) => kind);

test('with no theory it is FOIL', () => {
  const task = readFoilTask(chessFiles(1, 200, ''));
  expect(runMethod(focl, task)).toEqual(runMethod(foil, task));
});

test('the chess theory gives better rules from 80 examples, for far less search', () => {
  const [task, unseen] = [readFoilTask(chessFiles(1, 80)), readFoilTask(chessFiles(2, 1000))];
  const [guided, unguided] = [runMethod(focl, task), runMethod(foil, task)];
  expect(accuracyOn(unseen, guided)).toBeGreaterThan(accuracyOn(unseen, unguided));
  expect(guided.detail.gainComputations).toBeLessThan(unguided.detail.gainComputations / 5);
});

test('a predicate that rules define finds a conjunction whose parts have no gain (section 3.2)', () => {
  const differ = 'differ(T) :- a(T), \\+ b(T).\ndiffer(T) :- \\+ a(T), b(T).';
  const task = featureTask(({ a, b }) => a !== b, differ);
  expect(runMethod(foil, task).rules).toEqual([]);
  expectRules(runMethod(focl, task), ['good(T) :- a(T), \\+ b(T).', 'good(T) :- \\+ a(T), b(T).']);
  expectRules(runMethod(focl, task, { operationalise: false }), ['good(T) :- differ(T).']);
});

test('a predicate that is declared operational, or has a cut, is not unfolded', () => {
  const holds = ({ a, b, c }) => (a ? b : c);
  const withCut = 'good(T) :- fits(T).\nfits(T) :- a(T), !, b(T).\nfits(T) :- c(T).';
  expectRules(runMethod(focl, featureTask(holds, withCut)), ['good(T) :- fits(T).']);
  const plain = 'good(T) :- fits(T).\nfits(T) :- a(T), b(T).\nfits(T) :- \\+ a(T), c(T).';
  expect(runMethod(focl, featureTask(holds, plain)).rules).toHaveLength(2);
  const learned = runMethod(focl, featureTask(holds, plain, 'operational(fits).'));
  expectRules(learned, ['good(T) :- fits(T).']);
  expect(learned.findings).toEqual([]);
});

test('several extra conditions are all deleted', () => {
  const learned = runMethod(
    focl,
    featureTask(({ a, b }) => a && b, 'good(T) :- c(T), a(T), d(T), b(T).'),
  );
  expectRules(learned, ['good(T) :- a(T), b(T).']);
  expect(learned.findings).toMatchObject([{ kind: 'condition-dropped', conditions: [0, 2] }]);
});

test('with deletion off, a rule of the theory is taken whole or not at all', () => {
  const task = featureTask(({ a, b }) => a && b, 'good(T) :- c(T), a(T), b(T).');
  const learned = runMethod(focl, task, { deletion: 'none' });
  expect(kinds(learned)).toEqual(['rule-added', 'rule-unused']);
  expect(accuracyOn(task, learned)).toBe(1);
});

test('optimal deletion finds a pair that greedy deletion cannot', () => {
  const theory = 'good(T) :- a(T), b(T), also_b(T).\nalso_b(T) :- b(T), \\+ \\+ b(T).';
  const task = featureTask(({ a }) => a, theory, 'operational(also_b).');
  const first = (deletion) => runMethod(focl, task, { deletion }).rules[0].origins;
  expect(first('optimal')).toEqual([{ from: 'theory', clause: 0 }]);
  expect(first('greedy')).not.toEqual(first('optimal'));
});

test('a theory that is wholly wrong is set aside', () => {
  const learned = runMethod(
    focl,
    featureTask(({ a, b }) => a && b, 'good(T) :- \\+ a(T).'),
  );
  expectRules(learned, ['good(T) :- a(T), b(T).']);
  expect(kinds(learned)).toEqual(['rule-added', 'rule-unused']);
});

test('a theory that never ends, or calls what does not exist, does no harm', () => {
  const theory =
    'good(T) :- spin(T, 0).\ngood(T) :- unheard_of(T).\nspin(T, N) :- M is N + 1, spin(T, M).';
  expectRules(
    runMethod(
      focl,
      featureTask(({ a }) => a, theory),
    ),
    ['good(T) :- a(T).'],
  );
});

test('constants and repeated variables in the heads of the theory become equalities', () => {
  const values = ['x', 'y', 'z', 'w'];
  const exs = values.flatMap((a) =>
    values.map((b) => labelled(`p(${a}, ${b})`, a === b || b === 'w')),
  );
  const task = readFoilTask({ exs: exs.join(''), theory: 'p(X, X).\np(_, w).' });
  const learned = runMethod(focl, task);
  expect(accuracyOn(task, learned)).toBe(1);
  expect(
    learned.rules.flatMap(({ origins }) => origins.map(({ clause }) => clause)).sort(),
  ).toEqual([0, 1]);
});

test('with several classes, each follows its own rules of the theory', () => {
  const theory = 'grade(T, top) :- a(T), b(T), e(T).\ngrade(T, fair) :- c(T).\ngrade(_, poor).';
  const base = featureTask(({ a }) => a, theory);
  const labelOf = (n) => ((n & 3) === 3 ? 0 : (n & 12) === 12 ? 1 : 2);
  const examples = range(128).map((n) => ({
    instance: compound('grade', [atom(`t${n}`)]),
    label: labelOf(n),
  }));
  const task = { ...base, target: 'grade/1', classes: ['top', 'fair', 'poor'].map(atom), examples };
  const learned = runMethod(focl, task);
  expect(accuracyOn(task, learned)).toBe(1);
  const dropped = learned.findings.find(({ kind }) => kind === 'condition-dropped');
  expect(dropped).toMatchObject({ clause: task.theory[0], conditions: [2] });
  expect(new Set(kinds(learned))).toEqual(new Set(['condition-added', 'condition-dropped']));
});
