/** Tasks of the kinds that users of Aleph and Popper bring. */
import { expect, test } from 'vitest';
import { readAlephTask } from '@/server/formats/task/read';
import { auto } from '@/server/learn/auto/method';
import { learnFromPositives } from '@/server/learn/auto/positives-only';
import { runMethod } from '@/server/learn/run';
import { fits, means, readTestTask, ruleTexts } from '../tasks';

const listMessages = ({ findings }) => findings.map(({ message }) => message).join('\n');
const readAleph = (background, positives) =>
  readAlephTask(
    new Map([
      ['t.b', Buffer.from(background)],
      ['t.f', Buffer.from(positives)],
    ]),
    't',
  );

const fruit = [...Array(12).keys()];
const COLOURS = `:- modeh(1, state(+fruit, -class)).
  :- modeb(1, colour(+fruit, #colour)).
  ${fruit.map((n) => `colour(f${n}, ${n % 2 ? 'red' : 'green'}).`).join(' ')}\n`;
const STATES = fruit.map((n) => `state(f${n}, ${n % 2 ? 'ripe' : 'unripe'}).`).join('\n');

test.each([
  ':- set(dependent, 2).',
  ':- set(classes, [ripe, unripe]).',
  ':- set(tree_type, classification).',
])('Aleph’s %s makes the last argument a class', (setting) => {
  const { task } = readAleph(COLOURS + setting, STATES);
  expect(task.classes).toHaveLength(2);
  expect(
    fits(
      task,
      runMethod(auto, task).rules.map(({ clause }) => clause),
    ),
  ).toBe(true);
});

test('a class in another place is refused, with what to change', () => {
  expect(() => readAleph(`${COLOURS}:- set(dependent, 1).`, STATES)).toThrow(
    'Move the class to the end',
  );
});

test('Aleph’s stock lines for SWISH give no warning', () => {
  const stock =
    ':- use_module(library(aleph)).\n:- if(current_predicate(use_rendering/1)).\n:- use_rendering(prolog).\n:- endif.\n:- aleph.\n';
  expect(readAleph(stock + COLOURS, STATES).warnings).toEqual([]);
});

test('cases that no fact tells apart give no rule, and the cause', () => {
  const learned = runMethod(
    auto,
    readTestTask({
      bk: 'thing(a). thing(b). thing(c). thing(d). thing(e).',
      exs: 'pos(ok(a)). pos(ok(b)). pos(ok(c)). neg(ok(d)). neg(ok(e)).',
    }),
  );
  expect(learned.rules).toEqual([]);
  expect(listMessages(learned)).toContain('the same about every case');
  expect(listMessages(learned)).not.toMatch(/label|argument/i);
});

test('facts that the bias leaves out are named when the rules fall short', () => {
  const learned = runMethod(
    auto,
    readTestTask({
      bk: 'red(a). red(d). ripe(a). ripe(b). shade(dark).',
      bias: 'head_pred(ok, 1). body_pred(red, 1).',
      exs: 'pos(ok(a)). pos(ok(b)). neg(ok(d)). neg(ok(e)).',
    }),
  );
  expect(listMessages(learned)).toContain('does not let rules use: ripe/1.');
});

test('a base clause of four goals is found, and the examples are not memorised', () => {
  const items = ['p', 'q', 'r', 's', 't', 'u', 'v', 'w', 'mark'];
  const task = readTestTask({
    bk: `head([H|_], H). tail([_|T], T). ${items.map((item) => `${item}(${item}).`).join(' ')}`,
    bias: `enable_recursion. head_pred(after, 2). body_pred(head, 2). body_pred(tail, 2).
      type(after, (list, item)). type(head, (list, item)). type(tail, (list, list)).
      direction(after, (in, out)). direction(head, (in, out)). direction(tail, (in, out)).
      ${items.map((item) => `body_pred(${item}, 1). type(${item}, (item,)). direction(${item}, (out,)).`).join(' ')}`,
    exs: `pos(after([u,p,w,s,mark,r,q], r)). pos(after([s,v,q,mark,p,s,v,t], p)).
      pos(after([r,q,r,mark,r,r,p,p], r)). pos(after([r,r,mark,u,s,s], u)). pos(after([v,t,mark,u,v,r], u)).
      pos(after([q,u,t,p,mark,q,t], q)). pos(after([w,u,r,w,mark,r,p], r)).
      neg(after([u,v,p,v], v)). neg(after([v,p,w,p,r,s], p)). neg(after([s,w,u,u], w)). neg(after([w,q,u,t,p,v], q)).`,
  });
  const learned = runMethod(auto, task);
  expect(ruleTexts(learned)).toHaveLength(2);
  const [base, step] = learned.rules.map(({ clause }) => clause);
  expect(means(base, 'after(A, B) :- head(A, C), mark(C), tail(A, D), head(D, B).')).toBe(true);
  expect(means(step, 'after(A, B) :- tail(A, C), after(C, B).')).toBe(true);
});

const BOSSES = 'boss(a,b). boss(b,c). boss(d,e). boss(e,f). boss(g,h). boss(h,i).';
const SKIPS = 'pos(skip(a,c)). pos(skip(d,f)). pos(skip(g,i)).';
const SKIP_BIAS = 'head_pred(skip, 2). body_pred(boss, 2).';

test('no value of the head is left free where a rule can bind it', () => {
  const task = readTestTask({ bk: BOSSES, bias: SKIP_BIAS, exs: `${SKIPS} neg(skip(c,a)).` });
  expect(ruleTexts(runMethod(auto, task))).toEqual(['skip(A, B) :- boss(A, C), boss(C, B).']);
});

test('a value that no rule can bind is warned of', () => {
  const exs = 'pos(skip(a,x)). pos(skip(d,y)). pos(skip(g,z)). neg(skip(c,x)).';
  const learned = runMethod(auto, readTestTask({ bk: BOSSES, bias: SKIP_BIAS, exs }));
  expect(listMessages(learned)).toContain('whatever stands in place 2 of skip/2');
});

const fromPositives = (task) =>
  learnFromPositives(task, (part, run) => runMethod(auto, part, {}, run), { seed: 1 });

test('positive examples alone give a rule, and say what was assumed', () => {
  const learned = fromPositives(readTestTask({ bk: BOSSES, bias: SKIP_BIAS, exs: SKIPS }));
  expect(ruleTexts(learned)).toEqual(['skip(A, B) :- boss(A, C), boss(C, B).']);
  expect(listMessages(learned)).toContain('every other instance was counted as negative');
});

test('a few positive examples of a recursive concept give its shortest program', () => {
  const task = readTestTask({
    bk: [...Array(12).keys()].map((n) => `up(n${n}, n${n + 1}).`).join(' '),
    bias: 'enable_recursion. head_pred(over, 2). body_pred(up, 2).',
    exs: 'pos(over(n0, n1)). pos(over(n2, n6)). pos(over(n4, n11)).',
  });
  const learned = fromPositives(task);
  expect(ruleTexts(learned)).toEqual([
    'over(A, B) :- up(A, B).',
    expect.stringMatching(/up.*over/),
  ]);
});
