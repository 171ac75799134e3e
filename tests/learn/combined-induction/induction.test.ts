import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bestRule, implied, induce } from '@/server/learn/combined-induction/induction';
import { findLevels } from '@/server/learn/combined-induction/ladder';
import { countRules } from '@/server/learn/combined-induction/odds';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { buildInstance, type Space } from '@/server/learn/combined-induction/space';
import { explainQuestion, stateInWords } from '@/server/learn/combined-induction/wording';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { writeCompactClause } from '@/server/logic/syntax/write';
import { atom, integer } from '@/server/logic/term';

const valueClass = (name: string, members: string[]) => ({
  name: atom(name),
  members: members.map(atom),
  test: readTerm(`${name}(K)`),
});

const SPACE: Space = {
  general: readClause('t(A,B,K,N) :- row(A,B,K,N)'),
  variables: [
    { name: 'A', value: atom('a'), type: 'name', scale: { kind: 'flat' } },
    { name: 'B', value: atom('b'), type: 'name', scale: { kind: 'flat' } },
    {
      name: 'K',
      value: atom('oval'),
      type: 'sort',
      scale: {
        kind: 'hierarchy',
        classes: [
          valueClass('window', ['oval', 'square']),
          valueClass('aperture', ['oval', 'square', 'door']),
        ],
      },
    },
    {
      name: 'N',
      value: integer(3),
      type: 'whole number',
      scale: { kind: 'range', steps: [1, 2, 3, 4, 5].map(integer) },
    },
  ],
  abbreviations: [],
};

const valuesOf = (row: string) => row.split(' ').map((value) => readTerm(value));

/** Each answer is written as `+a b oval 3`, and that text is its id. */
const answersOf = (rows: string[]) =>
  rows.map((row) => ({
    id: row,
    accepted: row[0] === '+',
    instance: buildInstance(SPACE, valuesOf(row.slice(1))),
  }));

function after(...rows: string[]) {
  const induction = induce(SPACE, answersOf(rows));
  const text = (rule) => writeCompactClause(buildRuleClause(induction, rule)).replace(/^.*:-/, '');
  return {
    induction,
    specific: text(induction.specific),
    general: induction.general.map(text),
    best: text(bestRule(induction)),
    statuses: induction.variables.map(({ status }) => status),
  };
}

describe('the boundaries', () => {
  test('start at the solution and its generalised proof', () => {
    expect(after()).toMatchObject({
      specific: 'row(a,b,oval,3)',
      general: ['row(A,B,K,N)'],
      best: 'row(A,B,K,N)',
    });
  });

  test('a near miss pins its variable', () => {
    expect(after('-x b oval 3')).toMatchObject({
      general: ['row(a,B,K,N)'],
      statuses: ['pinned', 'undecided', 'undecided', 'undecided'],
    });
  });

  test('a rejection that differs in two variables pins one of them, and a later yes says which', () => {
    expect(after('-x y oval 3').general).toEqual(['row(a,B,K,N)', 'row(A,b,K,N)']);
    expect(after('-x y oval 3', '+x b oval 3').statuses.slice(0, 2)).toEqual(['free', 'pinned']);
  });

  test('one yes frees every variable that it changes', () => {
    expect(after('+x y brick 3').statuses).toEqual(['free', 'free', 'free', 'undecided']);
  });

  test('meet in a class and a range', () => {
    const { induction, specific, general } = after(
      '+x y square 2',
      '-a b door 3',
      '-a b oval 1',
      '+a b oval 4',
      '-a b oval 5',
    );
    expect(induction.converged).toBe(true);
    expect([specific, ...general]).toEqual(Array(2).fill('row(A,B,K,N),window(K),N>=2,N=<4'));
    expect(induction.variables.map((state) => stateInWords(state))).toEqual([
      'can be anything',
      'can be anything',
      'must be any kind of window',
      'must be from 2 to 4',
    ]);
  });

  test('a range that reaches the end of the numbers is open there', () => {
    expect(after('+a b oval 5', '-a b oval 2').best).toBe('row(A,B,K,N),N>=3');
  });

  test('a number that the facts did not hold at analysis still counts', () => {
    const { induction, general } = after('+a b oval 5', '-a b oval 90');
    expect(induction.conflicts).toEqual([]);
    expect(general).toEqual(['row(A,B,K,N),N=<5']);
  });

  test('ignore a proof of another shape', () => {
    const other = {
      id: 'other',
      accepted: false,
      instance: readClause('t(a,b,oval,3) :- cell(a), cell(b)'),
    };
    expect(induce(SPACE, [other])).toMatchObject({
      unrelated: ['other'],
      conflicts: [],
      rejected: [],
    });
  });
});

describe('a contradiction', () => {
  test('names the fewest answers that conflict', () => {
    const { induction } = after(
      '+a b square 3',
      '+x b oval 3',
      '+a y oval 3',
      '+x y oval 4',
      '-z z oval 3',
    );
    expect(induction.conflicts).toEqual([{ rejected: '-z z oval 3', accepted: ['+x y oval 4'] }]);
    expect(induction.converged).toBe(false);
  });

  test('may be with the accepted solution alone', () => {
    expect(after('-a b oval 3').induction.conflicts).toEqual([
      { rejected: '-a b oval 3', accepted: [] },
    ]);
  });
});

test('a reason says what each answer would show', () => {
  const reason = (row: string) => explainQuestion(induce(SPACE, []), [], valuesOf(row));
  expect(reason('x y oval 3')).toEqual({
    varied: ['A', 'B'],
    changes: 'This case tests A and B at once.',
    ifYes: 'A and B can be anything.',
    ifNo: 'At least one of A and B matters.',
  });
  expect(reason('a b door 3')).toMatchObject({
    ifYes: 'K can be any kind of aperture.',
    ifNo: 'K is limited to any kind of window.',
  });
});

describe('on random answers', () => {
  const product = (choices: unknown[][]) =>
    choices.reduce<unknown[][]>(
      (rows, options) => rows.flatMap((row) => options.map((option) => [...row, option])),
      [[]],
    );
  const KINDS = ['oval', 'square', 'door', 'brick'];
  const ROWS = product([['a', 'x'], ['b', 'y'], KINDS, ['1', '2', '3', '4', '5']]).map((row) =>
    row.join(' '),
  );
  const ranges = product([
    [0, 1, 2],
    [3, 4, 5],
  ]).map(([from, to]) => ['1', '2', '3', '4', '5'].slice(from as number, to as number));
  /** Every rule of the space, as the set of rows that it covers. */
  const RULES = product([
    [['a'], ['a', 'x']],
    [['b'], ['b', 'y']],
    [1, 2, 3, 4].map((size) => KINDS.slice(0, size)),
    ranges,
  ]).map((sets) => product(sets as string[][]).map((row) => row.join(' ')));
  const inside = (a: string[], b: string[]) => a.every((row) => b.includes(row));
  const answerLists = fc.uniqueArray(
    fc
      .tuple(fc.constantFrom('+', '-', '-', '-'), fc.constantFrom(...ROWS))
      .map((parts) => parts.join('')),
    { maxLength: 7 },
  );
  const settings = { seed: 1987, numRuns: 200 };

  test('the boundaries and the implied answers equal brute force', () => {
    const property = fc.property(answerLists, (rows) => {
      const { induction } = after(...rows);
      const fitting = RULES.filter((rule) =>
        rows.every((row) => rule.includes(row.slice(1)) === (row[0] === '+')),
      );
      expect(induction.conflicts.length > 0).toBe(fitting.length === 0);
      if (fitting.length === 0) return;
      const levels = (row: string) => findLevels(induction.ladders, valuesOf(row));
      const covered = (rule) =>
        ROWS.filter((row) => levels(row).every((level, i) => level <= rule[i]))
          .sort()
          .join();
      const named = (rules: string[][]) => rules.map((rule) => rule.toSorted().join()).sort();
      const alone = (below) => fitting.filter((a) => !fitting.some((b) => a !== b && below(a, b)));
      expect([covered(induction.specific)]).toEqual(named(alone((a, b) => inside(b, a))));
      expect(induction.general.map(covered).sort()).toEqual(named(alone(inside)));
      expect(named(fitting)).toContain(covered(bestRule(induction)));
      expect(induction.converged).toBe(fitting.length === 1);
      expect(countRules(induction)).toEqual({ count: fitting.length, exact: true });
      const vote = (row: string) => {
        const votes = fitting.filter((rule) => rule.includes(row)).length;
        return votes === 0 ? 'no' : votes === fitting.length ? 'yes' : undefined;
      };
      expect(ROWS.map((row) => implied(induction, levels(row)))).toEqual(ROWS.map(vote));
    });
    fc.assert(property, settings);
  });

  const visible = (rows: string[]) => {
    const numbered = answersOf(rows).map((answer, i) => ({ ...answer, id: String(i) }));
    const { ladders: _, conflicts, ...state } = induce(SPACE, numbered);
    return { ...state, conflicts: conflicts.map(({ rejected }) => rows[Number(rejected)]).sort() };
  };

  test('the order of the answers changes nothing', () => {
    const reordered = answerLists.chain((rows) =>
      fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })),
    );
    fc.assert(
      fc.property(
        reordered,
        ([rows, others]) => void expect(visible(others)).toEqual(visible(rows)),
      ),
      settings,
    );
  });
});
