import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classify, programOfLearned } from '@/server/learn/evaluate/classify';
import { UNDECIDED } from '@/server/learn/evaluate/score';
import { focl } from '@/server/learn/focl/method';
import { foil } from '@/server/learn/foil/method';
import { runMethod } from '@/server/learn/run';
import { holds } from '@/server/logic/solve';
import { atom, compound, integer, getPredicate, variable } from '@/server/logic/term';
import { accuracyOn, expectRules, labelled, range, readFoilTask } from './support';

/** Every pair of people, labelled by whether edges lead from the first to the second. */
function closureFiles(edges, size, name = (_edge) => 'parent') {
  const reach = range(size).map((from) => {
    const found = new Set(edges.filter(([a]) => a === from).map(([, b]) => b));
    for (const at of found) edges.forEach(([a, b]) => a === at && found.add(b));
    return found;
  });
  return {
    bk: edges
      .map((edge) => `${name(edge)}(p${edge[0]}, p${edge[1]}).\n`)
      .sort()
      .join(''),
    exs: range(size)
      .flatMap((a) => range(size).map((b) => labelled(`ancestor(p${a}, p${b})`, reach[a].has(b))))
      .join(''),
  };
}

const family = [
  [0, 1],
  [0, 2],
  [1, 3],
  [1, 4],
  [2, 5],
  [3, 6],
  [6, 7],
  [5, 8],
  [8, 9],
  [10, 4],
  [7, 11],
];
const chain = (size) => range(size - 1).map((n) => [n, n + 1]);

const isRecursive = ({ clause }) =>
  clause.body.some((goal) => getPredicate(goal) === getPredicate(clause.head));

function expectAncestor(learned) {
  expect(learned.rules.map(isRecursive)).toEqual([false, true]);
  expect(learned.rules.map(({ clause }) => clause.body.length)).toEqual([1, 2]);
}

test('ancestor is learned, base case first, and holds on a far longer line', () => {
  const learned = runMethod(foil, readFoilTask(closureFiles(family, 12)));
  expectAncestor(learned);
  expect(accuracyOn(readFoilTask(closureFiles(chain(30), 30)), learned)).toBe(1);
});

test('the order may come from a predicate that rules define', () => {
  const files = closureFiles(family, 12, ([from]) => (from % 2 ? 'mother' : 'father'));
  const bk = `${files.bk}parent(X, Y) :- mother(X, Y).\nparent(X, Y) :- father(X, Y).\n`;
  const task = readFoilTask({
    ...files,
    bk,
    bias: 'head_pred(ancestor, 2). body_pred(parent, 2). enable_recursion.',
  });
  const learned = runMethod(foil, task);
  expectAncestor(learned);
  expect(accuracyOn(task, learned)).toBe(1);
});

test('or from taking a list apart', () => {
  const lists = [[]];
  for (const list of lists)
    if (list.length < 3) lists.push(...['a', 'b', 'c'].map((item) => [item, ...list]));
  const exs = lists.flatMap((list) =>
    ['a', 'b', 'c'].map((item) => labelled(`has([${list}], ${item})`, list.includes(item))),
  );
  const bias = `head_pred(has, 2). body_pred(head, 2). body_pred(tail, 2). enable_recursion.
    type(has, (list, item)). type(head, (list, item)). type(tail, (list, list)).
    direction(has, (in, in)). direction(head, (in, out)). direction(tail, (in, out)).`;
  const task = readFoilTask({ bk: 'head([H|_], H). tail([_|T], T).', exs: exs.join(''), bias });
  expectRules(runMethod(foil, task), [
    'has(L, X) :- head(L, X).',
    'has(L, X) :- tail(L, T), has(T, X).',
  ]);
});

test('there is no recursion where the bias names its predicates and not the target', () => {
  const task = readFoilTask({
    ...closureFiles(family, 12),
    bias: 'head_pred(ancestor, 2). body_pred(parent, 2).',
  });
  expect(runMethod(foil, task).rules.some(isRecursive)).toBe(false);
});

test('nor along a relation with a cycle', () => {
  const learned = runMethod(foil, readFoilTask(closureFiles([...family, [7, 3]], 12)));
  expect(learned.rules.length).toBeGreaterThan(0);
  expect(learned.rules.some(isRecursive)).toBe(false);
});

test('FOCL keeps a recursive rule of the theory only if it ends', () => {
  const theory =
    'ancestor(X, Y) :- ancestor(Y, X).\nancestor(X, Y) :- ancestor(X, Z), ancestor(Z, Y).\nancestor(X, Y) :- parent(X, Z), ancestor(Z, Y).';
  const learned = runMethod(focl, readFoilTask({ ...closureFiles(family, 12), theory }));
  expectRules(learned, [
    'ancestor(X, Y) :- parent(X, Y).',
    'ancestor(X, Y) :- parent(X, Z), ancestor(Z, Y).',
  ]);
  expect(learned.rules[1].origins).toEqual([
    { from: 'theory', clause: 2 },
    { from: 'theory', clause: 2 },
  ]);
});

test('on any two graphs, what is learned ends without the help of tabling', () => {
  const edge = fc.tuple(fc.nat(7), fc.nat(7), fc.boolean()).filter(([a, b]) => a !== b);
  let recursive = 0;
  const property = fc.property(fc.array(edge, { minLength: 4, maxLength: 9 }), (edges) => {
    const task = readFoilTask(closureFiles(edges, 9, ([, , isRoad]) => (isRoad ? 'road' : 'rail')));
    const learned = runMethod(foil, task, { stoppingRule: false });
    if (learned.rules.some(isRecursive)) recursive++;
    expect(classify(task, programOfLearned(task, learned))).not.toContain(UNDECIDED);
    for (const { instance } of task.examples)
      expect(endsInPlainProlog(task, learned, instance)).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 15 });
  expect(recursive).toBeGreaterThan(2);
});

/** Counts the depth in an argument of its own, so that no call repeats and tabling cannot hide a loop. */
function endsInPlainProlog(task, { rules }, instance) {
  const deeper = (goal, depth) =>
    goal.name === 'ancestor' ? compound('counted', [...goal.args, depth]) : goal;
  const [depth, next] = [variable('Depth'), variable('Next')];
  const program = rules.map(({ clause: { head, body } }) => ({
    head: deeper(head, depth),
    body: [compound('succ', [depth, next]), ...body.map((goal) => deeper(goal, next))],
  }));
  const knowledge = task.knowledge.withClauses(program).withDeclared(['counted/3']);
  return (
    holds(knowledge, compound(',', [deeper(instance, integer(0)), atom('fail')]), {
      budget: 1_000_000,
    }) === 'no'
  );
}
