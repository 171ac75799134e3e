import { expect, test } from 'vitest';
import { readPolicy } from '@/server/formats/task/policy';
import { writeLearnedProgram } from '@/server/formats/task/program';
import { variantClauses } from '@/server/logic/terms';
import { generateClaims, makeTask, writeClaims } from '@/tests/learn/revision/policies';

const RULES = [
  'outcome(C, check) :- age(C, Y), Y >= 70, throw(refer).',
  'outcome(C, pay) :- amount(C, A), A =< 500.',
  'outcome(_, check).',
];
const csv = writeClaims(generateClaims(20, 1), ({ amount }) => (amount <= 500 ? 'pay' : 'check'));
const task = await makeTask(csv, RULES);
const read = (text) => readPolicy(text, 'rules.pl', task);

test('printed rules are read back as the rules that they were', () => {
  const { rules } = read(writeLearnedProgram(task, { rules: task.policy.rules }).join('\n'));
  expect(
    rules.map(({ clause }, at) => variantClauses(clause, task.policy.rules[at].clause)),
  ).toEqual([true, true, true]);
});

test('a comment locks the rule after it, and other clauses are helpers', () => {
  const { rules, helpers } = read(
    `${RULES[0]}\n% locked\n${RULES[1]}\nold(C) :- age(C, 77).\n${RULES[2]}`,
  );
  expect(rules.map(({ locked }) => locked)).toEqual([false, true, false]);
  expect(helpers).toHaveLength(1);
});

test('a misspelt column, or rules about something else, are refused', () => {
  expect(() => read('outcome(C, pay) :- amuont(C, 5).')).toThrow(
    /rules.pl:1:1.*Did you mean amount\/2/,
  );
  expect(() => read('fare(_, adult).')).toThrow('no rule for outcome/2. Its first is for fare/2');
});
