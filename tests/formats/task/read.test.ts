import { describe, expect, test } from 'vitest';
import { formatProblem } from '@/server/errors';
import { readAlephFile, readAlephTask, readTaskFolder } from '@/server/formats/task/read';
import { inferLanguage } from '@/server/learn/coverage/language';
import { accuracy, toFiles, learn, readAutoTask } from '../../learn/auto/support';

const bk =
  'has_car(t1, c1). has_car(t2, c2). has_car(t3, c3). has_car(t4, c4).\nshort(c1). short(c2). long(c3). long(c4).';
const exs = 'pos(f(t1)). pos(f(t2)).\nneg(f(t3)). neg(f(t4)).';
const RULE = ['f(A) :- has_car(A, B), short(B).'];
const folder = (bias, others = {}) =>
  readTaskFolder(toFiles({ 'bk.pl': bk, 'exs.pl': exs, 'bias.pl': bias, ...others }));
const messages = (task, settings, run) =>
  learn(task, settings, run)
    .findings.map(({ message }) => message)
    .join('\n');

describe('Popper’s files', () => {
  const declared = 'head_pred(f,1).\nbody_pred(has_car,2).\nbody_pred(short,1).\n';

  test('a tuple of one is read, and answer-set constraints are skipped with a warning', () => {
    const constraints =
      ':-\n  clause(C),\n  #count{V : var_type(C,V,train)} != 1.\n:- not body_var(_,1).\n:- body_literal(0,_,2,_).\nmax_body(4).';
    const { task, warnings } = folder(`${declared}type(f,(train,)).\n${constraints}`);
    expect(task.bias.types.get('f/1')).toEqual(['train']);
    expect(task.bias.maxConditions).toBe(4);
    expect(warnings.map(({ place }) => place.line)).toEqual([5, 8, 9]);
    expect(formatProblem(warnings[0])).toMatch(
      /^bias\.pl:5:1: This answer-set constraint is skipped/,
    );
    expect(learn(task).program).toEqual(RULE);
  });

  test('types and directions that are given for only some predicates are inferred for the rest', () => {
    const { task } = folder(`${declared}type(has_car,(train,car)).\ndirection(short,(in,)).`);
    const { types, headTypes } = inferLanguage(task);
    expect([headTypes, types.get('short/1')]).toEqual([['train'], ['car']]);
    expect(learn(task).program).toEqual(RULE);
  });

  test('a rule over the file’s own facts stands for declarations', () => {
    const { task } = folder(
      'constant(c_a, action). constant(c_b, action).\nbody_pred(P,1) :- constant(P,_).\ntype(P,(T,)) :- constant(P,T).',
    );
    expect(task.bias.bodyPredicates).toEqual(['c_a/1', 'c_b/1']);
    expect(task.bias.types.get('c_b/1')).toEqual(['action']);
  });

  test('the early form, with one argument at a time, is read', () => {
    const { bias } = folder(
      'modeh(f,1). modeb(has_car,2). type(has_car,0,train). type(has_car,1,car). direction(has_car,0,in). direction(has_car,1,out).',
    ).task;
    expect([
      bias.bodyPredicates,
      bias.types.get('has_car/2'),
      bias.directions.get('has_car/2'),
    ]).toEqual([['has_car/2'], ['train', 'car'], ['in', 'out']]);
  });

  test('arithmetic in library(clpfd) on known numbers works', () => {
    const task = readAutoTask({
      bk: ':- use_module(library(clpfd)).\nup(A, B) :- A #< 9, B #= A + 1.',
      exs: 'pos(f(1,2)). pos(f(4,5)). pos(f(6,7)). neg(f(1,3)). neg(f(5,2)). neg(f(4,7)).',
    });
    expect(learn(task).program).toEqual(['f(A, B) :- up(A, B).']);
  });

  test('other encodings and line ends give the same rules', () => {
    const windows = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(
      learn(folder(windows(declared), { 'bk.pl': windows(bk), 'exs.pl': windows(exs) }).task)
        .program,
    ).toEqual(RULE);
  });
});

describe('Aleph’s files', () => {
  const modes =
    ':- set(i,2).\n:- modeh(1,f(+train)).\n:- modeb(*,has_car(+train,-car)).\n:- modeb(1,short(+car)).\n:- modeb(1,long(+car)).\n';
  const examples = { 'x.f': 'f(t1). f(t2).', 'x.n': 'f(t3). f(t4).' };

  test('a stem loads the files that it names, and keeps to its determinations', () => {
    const b = `${modes}:- determination(f/1,has_car/2).\n:- determination(f/1,short/1).\n:- [cars].\nfalse :- hypothesis(_, _, _).`;
    const { task, warnings } = readAlephTask(
      toFiles({ 'x.b': b, 'cars.pl': `:- consult(cars).\n${bk}`, ...examples }),
      'x',
    );
    expect(task.bias.modes.map(({ predicate }) => predicate)).toEqual(['has_car/2', 'short/1']);
    expect(warnings.map(formatProblem)).toEqual([
      'x.b:9:1: This clause steers Aleph’s own search, and is skipped.',
    ]);
    expect(learn(task).program).toEqual(RULE);
  });

  test('a file that is named and missing is refused at its place', () => {
    expect(() => readAlephTask(toFiles({ 'x.b': `${modes}:- [cars].`, ...examples }), 'x')).toThrow(
      /x\.b:6:1: There is no file cars/,
    );
  });

  test('the one-file form is read', () => {
    const text = `:- use_module(library(aleph)).\n:- aleph.\n${modes}:- begin_bg.\n${bk}\n:- end_bg.\n:- begin_in_pos.\nf(t1). f(t2).\n:- end_in_pos.\n:- begin_in_neg.\nf(t3). f(t4).\n:- end_in_neg.`;
    const { task, warnings } = readAlephFile(toFiles({ 'x.pl': text }), 'x.pl');
    expect(warnings).toEqual([]);
    expect(learn(task).program).toEqual(RULE);
  });

  test.each([
    [
      'a comparison',
      'gteq(X,Y) :- number(X), ( var(Y) -> Y = X ; X >= Y ).',
      'gteq',
      /gteq\(B, [5-7]\)/,
    ],
    [
      'any other rule',
      'band(X, high) :- X > 5.\nband(X, low) :- X =< 5.',
      'band',
      /band\(B, high\)/,
    ],
  ])('the constants of #type on %s are found by calling it', (_, rules, name, expected) => {
    const sizes = [1, 2, 3, 4, 7, 8, 9, 10];
    const task = readAutoTask({
      bk: `${rules}\n${sizes.map((size) => `size(s${size}, ${size}).`).join('\n')}`,
      exs: sizes.map((size) => `${size > 5 ? 'pos' : 'neg'}(big(s${size})).`).join('\n'),
      bias: `:- modeh(1,big(+s)).\n:- modeb(1,size(+s,-n)).\n:- modeb(1,${name}(+n,#n)).`,
    });
    const { program } = learn(task);
    expect(program).toEqual([expect.stringMatching(expected)]);
    expect(accuracy(program, task)).toBe(1);
  });

  test('a mode may have a structure in it', () => {
    const b = ':- modeh(1,first(+item,+list)).\n:- modeb(1,((+list) = ([-item|-list]))).';
    const files = toFiles({
      'x.b': b,
      'x.f': 'first(a,[a]). first(b,[b,c]). first(c,[c,a]).',
      'x.n': 'first(a,[b,a]). first(c,[]). first(b,[c]).',
    });
    expect(learn(readAlephTask(files, 'x').task).program).toEqual(['first(A, [A|_]).']);
  });

  test('positive examples that end in #class are several classes', () => {
    const b = `:- modeh(1,f(+train,#way)).\n:- modeb(*,has_car(+train,-car)).\n:- modeb(1,short(+car)).\n${bk}`;
    const { task } = readAlephTask(
      toFiles({ 'x.b': b, 'x.f': 'f(t1,east). f(t2,east). f(t3,west). f(t4,west).' }),
      'x',
    );
    expect(task.classes.map(({ name }) => name)).toEqual(['east', 'west']);
    expect(accuracy(learn(task).program, task)).toBe(1);
  });
});

describe('mistakes', () => {
  test('those of all the files are reported together, each at its place', () => {
    const read = () =>
      folder('body_pred(short).\ndirection(short,(inn,)).', {
        'bk.pl': 'short(c1)\nshort(c2).',
        'exs.pl': 'pos(f(T)).\nf(t2).',
      });
    expect(read).toThrow(
      /bk\.pl:\d+:\d+[^]*bias\.pl:2:1: .*direction\(has_car[^]*exs\.pl:1:1: .*variable[^]*exs\.pl:2:1: f\(t2\) is not an example/,
    );
  });

  test.each([
    [{ 'bk.pl': bk }, /There is no exs\.pl/],
    [{ 'exs.pl': '% none yet' }, /exs\.pl holds no examples/],
    [{ 'exs.pl': 'pos(f(a)).\nneg(g(a)).' }, /exs\.pl:2:1: This example is about g\/1/],
    [{ 'exs.pl': exs, 'bias.pl': 'head_pred(f,2).' }, /the bias declares f\/2/],
  ])('%j is refused', (files, message) => {
    expect(() => readTaskFolder(toFiles(files))).toThrow(message);
  });

  test('an instance that is labelled both ways is named', () => {
    expect(messages(readAutoTask({ bk, exs: `${exs} neg(f(t1)).` }))).toContain(
      'f(t1) is labelled both positive and negative',
    );
  });

  test('examples of one kind only are refused by name', () => {
    expect(() => learn(readAutoTask({ bk, exs: 'pos(f(t1)). pos(f(t2)).' }))).toThrow(
      'no negative examples of f/1, only positive ones: f(t1) and f(t2)',
    );
    expect(() => learn(readAutoTask({ bk, exs: 'neg(f(t1)).' }))).toThrow(
      'no positive examples of f/1',
    );
  });
});

describe('when no rule fits', () => {
  test('contradictory examples are given as the reason', () => {
    const task = readAutoTask({ bk, exs: 'pos(f(t1)). neg(f(t1)).' });
    expect(learn(task).program).toEqual([]);
    expect(messages(task)).toMatch(/contradictory[^]*No rule fits/);
  });

  test('an unreachable argument is, with what to change', () => {
    const { task } = folder(
      ':- modeh(1,f(+train)).\n:- modeb(1,short(+car)).\n:- modeb(1,shrt(+car)).',
    );
    expect(messages(task)).toMatch(
      /bias names shrt\/1[^]*No rule can say anything about the cases: no predicate of the bias takes their type, train/,
    );
  });

  test('a limit is', () => {
    const { task } = folder('body_pred(has_car,2). body_pred(short,1). max_body(1).');
    expect(learn(task).program).toEqual([]);
    expect(messages(task)).toContain('raise the limit of 1');
  });
});

test('the same input twice gives the same rules, in the same steps', () => {
  const noisy = `${exs} pos(f(t3)). neg(f(t5)).`;
  expect(learn(readAutoTask({ bk, exs: noisy }))).toEqual(learn(readAutoTask({ bk, exs: noisy })));
});
