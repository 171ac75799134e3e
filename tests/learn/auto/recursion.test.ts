import { expect, test } from 'vitest';
import { withClosedWorld } from '@/server/learn/closed-world';
import { accuracy, example, generated, learn, readAutoTask } from './support';

const LISTS =
  'head([H|_], H). tail([_|T], T). empty([]). zero(0). plus_one(A, B) :- B is A + 1. add(A, B, C) :- C is A + B.';

/** Every pair of nodes, labelled by whether a path leads from the first to the second. */
function graph(edges, [edge, path]) {
  const nodes = [...new Set(edges.flat())];
  const reached = (from) => {
    const found = new Set(edges.filter(([a]) => a === from).map(([, b]) => b));
    for (const node of found) edges.forEach(([a, b]) => a === node && found.add(b));
    return found;
  };
  return {
    bk: edges.map(([a, b]) => `${edge}(n${a}, n${b}).`).join('\n'),
    exs: nodes
      .flatMap((a) => nodes.map((b) => example(reached(a).has(b), `${path}(n${a}, n${b})`)))
      .join('\n'),
  };
}

const tree = (size) =>
  graph(
    Array.from({ length: size }, (_, at) => [Math.floor(at * 0.7), at + 1]),
    ['parent', 'ancestor'],
  );

const lists = (count, seed, longest, compute, noise = 0) =>
  generated(count, seed, ({ below, random }, n) => {
    const items = Array.from({ length: 1 + below(longest) }, () => below(9) + 1);
    const isRight = n % 2 === 0;
    const answer = compute(items) + (isRight ? 0 : 1 + below(3));
    return { instance: `f([${items}], ${answer})`, holds: isRight !== random() < noise };
  });

test('learns ancestor with no bias, for any depth', () => {
  const { program } = learn(readAutoTask(tree(14)));
  expect(program).toHaveLength(2);
  expect(accuracy(program, readAutoTask(tree(40)))).toBe(1);
});

test('learns it from positive examples in a closed world', () => {
  const { bk, exs } = tree(14);
  const task = withClosedWorld(readAutoTask({ bk, exs: exs.replace(/^neg.*$/gm, '') }), 1);
  expect(accuracy(learn(task).program, readAutoTask(tree(40)))).toBe(1);
});

test('asks Prolog to table a recursion that goes round cycles', () => {
  const ring = (from, size) =>
    Array.from({ length: size }, (_, at) => [from + at, from + ((at + 1) % size)]);
  const task = readAutoTask(
    graph([...ring(0, 7), ...ring(10, 6), [3, 10], [20, 0]], ['road', 'reaches']),
  );
  const { program } = learn(task);
  expect(program[0]).toBe(':- table reaches/2.');
  expect(accuracy(program, task)).toBe(1);
});

test('sums a list from a few examples, none of which is a call on the way down', () => {
  const sum = (items) => items.reduce((a, b) => a + b);
  const bias = `enable_recursion. head_pred(f,2). type(f,(list,int)). direction(f,(in,out)).
    body_pred(head,2). type(head,(list,int)). direction(head,(in,out)).
    body_pred(tail,2). type(tail,(list,list)). direction(tail,(in,out)).
    body_pred(add,3). type(add,(int,int,int)). direction(add,(in,in,out)).
    body_pred(empty,1). type(empty,(list,)). body_pred(zero,1). type(zero,(int,)).`;
  const { program } = learn(readAutoTask({ ...lists(16, 1, 6, sum), bk: LISTS, bias }));
  expect(accuracy(program, readAutoTask({ ...lists(40, 2, 20, sum), bk: LISTS }))).toBe(1);
});

test('finds the last item with no bias, through wrong labels', () => {
  const last = (items) => items.at(-1);
  const bk = 'head([H|_], H). tail([_|T], T). empty([]).';
  const { program } = learn(readAutoTask({ ...lists(80, 3, 9, last, 0.05), bk }));
  expect(accuracy(program, readAutoTask({ ...lists(40, 4, 30, last), bk }))).toBe(1);
});

test('finds the largest item, whose answer may come from before the call', () => {
  const bias = `enable_recursion. head_pred(f,2). type(f,(list,int)). direction(f,(in,out)).
    body_pred(head,2). type(head,(list,int)). direction(head,(in,out)).
    body_pred(tail,2). type(tail,(list,list)). direction(tail,(in,out)).
    body_pred(geq,2). type(geq,(int,int)). direction(geq,(in,in)).
    body_pred(empty,1). type(empty,(list,)).`;
  const bk = `${LISTS} geq(A, B) :- A >= B.`;
  const largest = (count, seed, longest) =>
    generated(count, seed, ({ below, pick }) => {
      const items = [...new Set(Array.from({ length: 1 + below(longest) }, () => below(50)))];
      const item = pick(items);
      return { instance: `f([${items}], ${item})`, holds: item === Math.max(...items) };
    });
  const { program } = learn(readAutoTask({ ...largest(50, 1, 6), bk, bias }));
  expect(accuracy(program, readAutoTask({ ...largest(60, 2, 10), bk }))).toBe(1);
});

test('gives up on a recursion whose terms double at each call', () => {
  const bk = `tail([_|T], T). twice(L, [L, L|L]) :- is_list(L).`;
  const { exs } = generated(12, 1, ({ below }, n) => ({
    instance: `f([${Array.from({ length: 23 }, () => below(9))}])`,
    holds: n % 2 === 0,
  }));
  const { stopped } = learn(readAutoTask({ bk, exs }), { effort: 'quick' }, { budget: 5e7 });
  expect(stopped).toBeUndefined();
});

test('takes lists apart where there is no background at all', () => {
  const members = (seed, longest) =>
    generated(40, seed, ({ below, pick }) => {
      const items = Array.from({ length: 1 + below(longest) }, () => pick([...'abcdefgh']));
      const item = pick([...'abcdefgh']);
      return { instance: `among(${item}, [${items}])`, holds: items.includes(item) };
    });
  const { program } = learn(readAutoTask({ exs: members(1, 7).exs }));
  expect(program).toEqual(['among(A, [A|_]).', 'among(A, [_|C]) :- among(A, C).']);
});

test('keeps a recursive theory that is right', () => {
  const theory = 'ancestor(X, Y) :- parent(X, Y).\nancestor(X, Y) :- parent(Z, Y), ancestor(X, Z).';
  expect(learn(readAutoTask({ ...tree(10), theory })).program).toEqual(theory.split('\n'));
});

test('does not recurse where the bias leaves it out', () => {
  const { program } = learn(
    readAutoTask({ ...tree(10), bias: 'head_pred(ancestor,2). body_pred(parent,2).' }),
  );
  expect(program.join().match(/ancestor/g)).toHaveLength(program.length);
});
