import { describe, expect, test } from 'vitest';
import { writeLearnedProgram } from '@/server/formats/task/program';
import { LibraryGoals } from '@/server/learn/library-goals';
import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import { builtInPredicates } from '@/server/logic/builtins/catalogue';
import { Knowledge } from '@/server/logic/knowledge';
import { isReserved } from '@/server/logic/knowledge/reserved';
import { holds } from '@/server/logic/solve';
import { readGoal, readTerm } from '@/server/logic/syntax/read';
import { atom, callable, integer, splitPredicate } from '@/server/logic/term';
import { conjunction, match, substitute } from '@/server/logic/terms';
import { accuracy, generated } from './auto/support';
import { taught } from './combined-induction/expert';
import { readTestTask } from './tasks';

/** A fact of the team's own for every library predicate, so that no learned call of one can hold. */
const REDEFINITIONS = builtInPredicates()
  .filter((predicate) => !isReserved(predicate))
  .map(splitPredicate)
  .map(({ name, arity }) => ({
    head: callable(name, new Array(arity).fill(atom('unrelated'))),
    body: [],
  }));

const redefining = (task) => ({ ...task, knowledge: task.knowledge.withClauses(REDEFINITIONS) });
const learnProgram = async (method, task) =>
  writeLearnedProgram(task, runMethod(await loadMethod(method), task));

const SORTS = ['oak', 'elm', 'ash', 'rose', 'fern', 'moss'];
const TREES = 'is_a(sort, oak, tree). is_a(sort, elm, tree). is_a(sort, ash, tree).';

const plants = readTestTask({
  ...generated(60, 1, (_, n) => ({
    facts: [`species(p${n}, ${SORTS[n % 6]}).`],
    instance: `tall(p${n})`,
    holds: n % 6 < 3,
  })),
  bias: `type(species, (plant, sort)). ${TREES}`,
});

const readings = readTestTask({
  ...generated(60, 1, (_, n) => ({
    facts: [`heat(r${n}, ${n % 10 === 0 ? 'unknown' : n}).`],
    instance: `hot(r${n})`,
    holds: n > 30 && n % 10 !== 0,
  })),
  bias: 'type(heat, (reading, degrees)). linear(degrees, 0, 100).',
});

describe.each(['auto', 'structure', 'version-space', 'relational-version-space'])(
  '%s',
  (method) => {
    test.each([
      ['a class of a hierarchy', plants, /member(chk)?\(/],
      ['a range where a value may be a word', readings, /number\(/],
    ])(
      'states %s without a library predicate that the team has redefined',
      async (_, task, call) => {
        expect((await learnProgram(method, task)).join()).toMatch(call);
        const program = await learnProgram(method, redefining(task));
        expect(program.join()).not.toMatch(call);
        expect(accuracy(program, redefining(task))).toBe(1);
      },
    );
  },
);

test('auto counts the conditions of a theory without a redefined aggregate_all/3', async () => {
  const signs = ['a', 'b', 'c', 'd', 'e', 'f'];
  const task = readTestTask({
    ...generated(64, 1, (_, n) => {
      const shown = signs.filter((_, bit) => n & (1 << bit));
      const facts = shown.map((sign) => `sign(p${n}, ${sign}).`);
      return { facts, instance: `ill(p${n})`, holds: shown.length >= 4 };
    }),
    theory: `ill(P) :- ${signs.map((sign) => `sign(P, ${sign})`).join(', ')}.`,
  });
  expect((await learnProgram('auto', task)).join()).toContain('aggregate_all(');
  const program = await learnProgram('auto', redefining(task));
  expect(program).toHaveLength(1);
  expect(accuracy(program, redefining(task))).toBe(1);
});

test('a rule for member/2 does not call itself to test a class', async () => {
  const task = readTestTask({
    exs: 'pos(member(oak, wood)). pos(member(elm, wood)). neg(member(rose, wood)).',
    bias: `head_pred(member, 2). type(member, (sort, place)). ${TREES}`,
  });
  const program = await learnProgram('version-space', task);
  expect(program.join()).not.toMatch(/:-.*member\(/s);
  expect(accuracy(program, task)).toBe(1);
});

test('combined induction lists a class without a redefined memberchk/2', () => {
  const knowledge = Knowledge.fromText(
    `
    fits(K) :- kind(K). kind(oval). kind(square). kind(door). kind(wall).
    is_a(oval, window). is_a(square, window). is_a(window, aperture). is_a(door, aperture).
  `,
  ).withClauses(REDEFINITIONS);
  const expert = ({ clause }) => (clause.head.args[0].name === 'wall' ? 'no' : 'yes');
  const { head, body } = taught(knowledge, 'fits(oval)', expert).clause;
  const covers = (kind) =>
    holds(knowledge, substitute(conjunction(body), match(head, readGoal(`fits(${kind})`))));
  expect(['oval', 'square', 'door', 'wall'].map(covers)).toEqual(['yes', 'yes', 'yes', 'no']);
});

describe('the forms that use no library predicate', () => {
  const knowledge = Knowledge.fromText('p. q.').withClauses(REDEFINITIONS);
  const library = new LibraryGoals(knowledge);

  test('tell numbers from words that arithmetic can evaluate', () => {
    const values = ['3', '-2.5', 'pi', 'e', 'inf', 'unknown', '1 + 2', '"a"', '[1]'];
    const numbers = values.filter(
      (text) => holds(knowledge, library.isNumber(readTerm(text))) === 'yes',
    );
    expect(numbers).toEqual(['3', '-2.5']);
  });

  test('count the goals that hold', () => {
    const goals = ['p', 'fail', 'q'].map((text) => readGoal(text));
    const isCount = (count) =>
      holds(knowledge, library.countHolding(goals, integer(count))) === 'yes';
    expect([0, 1, 2, 3].filter(isCount)).toEqual([2]);
  });
});
