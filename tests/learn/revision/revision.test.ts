import { describe, expect, test } from 'vitest';
import { classify } from '@/server/learn/evaluate/classify';
import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import { readClause } from '@/server/logic/syntax/read';
import { readTestTask, ruleTexts } from '../tasks';
import { generateClaims, makeTask, REGIONS, writeClaims } from './policies';

const revise = async (task, method = 'auto') => runMethod(await loadMethod(method), task);
const listFates = ({ revision }) => revision.rules.map(({ fate }) => fate).join(' ');
const spoil = (outcome) => (outcome === 'pay' ? 'check' : 'pay');

/** A policy of three rules and a default, with its limits drawn from the seed. */
function generatePolicy(seed) {
  const [limit, age, region] = [400 + 100 * (seed % 5), 45 + 5 * (seed % 3), REGIONS[seed % 4]];
  return {
    limit,
    region,
    decideClaim: (row) =>
      row.receipt === 'no' && row.amount > 1200
        ? 'refuse'
        : row.amount <= limit || (row.region === region && row.age >= age)
          ? 'pay'
          : 'check',
    rules: [
      'outcome(C, refuse) :- receipt(C, no), amount(C, A), A > 1200.',
      `outcome(C, pay) :- amount(C, A), A =< ${limit}.`,
      `outcome(C, pay) :- region(C, ${region}), age(C, Y), Y >= ${age}.`,
      'outcome(_, check).',
    ],
  };
}

const edit = (at, from, to) => (policy) =>
  policy.rules.with(at, policy.rules[at].replace(from, to));

const FLAWS = {
  'a threshold that is too low': [edit(1, /\d+\./, '250.'), 'kept changed kept kept'],
  'a threshold that is too high': [edit(0, '1200', '1500'), 'changed kept kept kept'],
  'a missing condition': [edit(0, 'receipt(C, no), ', ''), 'changed kept kept kept'],
  'a missing threshold': [edit(2, /, age.*/, '.'), 'kept kept changed kept'],
  'a needless condition': [edit(1, ':- ', ':- receipt(C, yes), '), 'kept changed kept kept'],
  'a wrong value': [edit(0, 'no', 'yes'), 'changed kept kept kept'],
  'a wrong class': [edit(0, 'refuse', 'check'), 'changed kept kept kept'],
  'a missing rule': [({ rules }) => rules.toSpliced(2, 1), 'kept kept added kept'],
  'a missing first rule': [({ rules }) => rules.slice(1), /^(kept )?added kept( kept)+$/],
  'a missing default': [({ rules }) => rules.slice(0, 3), 'kept kept kept added'],
  'a needless rule': [
    ({ rules }) => rules.toSpliced(3, 0, 'outcome(C, refuse) :- filed(C, D), D >= 20250901.'),
    /^kept kept kept dropped kept$/,
  ],
};

describe.each([
  ['auto', 1, 0],
  ['auto', 2, 0.05],
  ['focl', 3, 0],
])('%s on generated policy %i, with %f of the labels wrong', (method, seed, noise) => {
  const policy = generatePolicy(seed);
  const csv = writeClaims(generateClaims(600, seed), policy.decideClaim, noise, spoil);
  const unseen = writeClaims(generateClaims(600, 100 + seed), policy.decideClaim);

  test('leaves a policy that is right alone', async () => {
    const task = await makeTask(csv, policy.rules);
    const learned = await revise(task, method);
    expect(listFates(learned)).toBe('kept kept kept kept');
    expect(learned.rules.map(({ clause }) => clause)).toEqual(
      task.policy.rules.map(({ clause }) => clause),
    );
  });

  test.each(Object.keys(FLAWS))('mends %s, and nothing else', async (name) => {
    const [plant, fates] = FLAWS[name];
    const learned = await revise(await makeTask(csv, plant(policy)), method);
    expect(listFates(learned), ruleTexts(learned).join('\n')).toMatch(
      typeof fates === 'string' ? new RegExp(`^${fates}$`) : fates,
    );
    const fresh = await makeTask(unseen, []);
    const labels = classify(
      fresh,
      learned.rules.map(({ clause }) => clause),
    );
    const wrong = labels.filter((label, at) => label !== fresh.examples[at].label);
    expect(wrong.length, ruleTexts(learned).join('\n')).toBeLessThanOrEqual(6);
  });
});

describe('a revision', () => {
  const policy = generatePolicy(1);
  const claims = generateClaims(600, 1);
  const csv = writeClaims(claims, policy.decideClaim);

  test('moves a threshold to a round number', async () => {
    const learned = await revise(await makeTask(csv, edit(1, '500', '320')(policy)));
    expect(ruleTexts(learned)[1]).toBe('outcome(A, pay) :- amount(A, B), B =< 500.');
    expect(learned.revision).toMatchObject({ wrongAfter: 0 });
  });

  test('moves a date, and adds a value to a list', async () => {
    const decideClaim = ({ filed, region }) =>
      filed <= '2025-06-30' && ['north', 'east'].includes(region) ? 'pay' : 'check';
    const rules = [
      'outcome(C, pay) :- filed(C, D), D < 20250401, region(C, north).',
      'outcome(_, check).',
    ];
    const learned = await revise(await makeTask(writeClaims(claims, decideClaim), rules));
    expect(listFates(learned)).toBe('changed kept');
    expect(ruleTexts(learned)[0]).toMatch(/< 20250(628|710).*north.*east/);
  });

  test('moves the share in a formula', async () => {
    const decideClaim = ({ amount, age }) => (amount > 25 * age ? 'check' : 'pay');
    const rules = ['outcome(C, check) :- amount(C, A), age(C, Y), A > 15 * Y.', 'outcome(_, pay).'];
    const learned = await revise(await makeTask(writeClaims(claims, decideClaim), rules));
    expect(listFates(learned)).toBe('changed kept');
    expect(ruleTexts(learned)[0]).toMatch(/25 ?\*/);
  });

  test('puts rules in another order without changing them', async () => {
    const [first, second, third, last] = policy.rules;
    const { revision } = await revise(await makeTask(csv, [second, third, first, last]));
    expect(revision.wrongAfter).toBe(0);
    expect(revision.rules.every(({ fate }) => fate === 'kept')).toBe(true);
    expect(revision.rules.filter(({ moved }) => moved)).toHaveLength(1);
  });

  test('keeps a locked rule with its cases, though it is wrong, and mends the others', async () => {
    const wrong = '!outcome(C, refuse) :- receipt(C, no), amount(C, A), A > 900.';
    const task = await makeTask(csv, edit(1, '500', '300')(policy).with(0, wrong));
    const learned = await revise(task);
    expect(listFates(learned)).toBe('kept changed kept kept');
    expect(learned.rules[0].clause).toBe(task.policy.rules[0].clause);
    expect(learned.revision.wrongAfter).toBeGreaterThan(0);
  });

  test('keeps a rule that refers its cases', async () => {
    const referring = 'outcome(C, check) :- age(C, Y), Y >= 70, throw(refer).';
    const learned = await revise(await makeTask(csv, [referring, ...policy.rules]));
    expect(listFates(learned)).toBe('kept kept kept kept kept');
    expect(learned.revision.wrongAfter).toBe(0);
  });

  test('rewrites a policy that has nothing to do with the labels', async () => {
    const rules = ['outcome(C, pay) :- filed(C, D), D >= 20250601.', 'outcome(_, refuse).'];
    const { revision, rules: learned } = await revise(await makeTask(csv, rules));
    expect(revision.wrongAfter).toBeLessThanOrEqual(3);
    expect(learned.length).toBeLessThanOrEqual(5);
  });

  describe('with the team’s wishes', () => {
    // Between 500 and 1,000, two claims in three are paid.
    const decideClaim = ({ amount, luck }) =>
      amount <= 500 || (amount <= 1000 && luck < 0.67) ? 'pay' : 'check';
    const mixed = writeClaims(claims, decideClaim);
    const rules = ['outcome(C, pay) :- amount(C, A), A =< 1000.', 'outcome(_, check).'];

    test('moves a threshold only when the costs call for it', async () => {
      const task = await makeTask(mixed, rules);
      const plain = await revise(task);
      expect(listFates(plain), ruleTexts(plain).join()).toBe('kept kept');
      const actual = task.classes.findIndex(({ name }) => name === 'check');
      const learned = await revise({ ...task, wishes: { costs: [{ actual, cost: 10 }] } });
      expect(listFates(learned)).toBe('changed kept');
      expect(ruleTexts(learned)[0]).toMatch(/=< 5\d\d\./);
    });

    test('refers the cases of a rule that is not sure enough', async () => {
      const learned = await revise(await makeTask(mixed, rules, { referBelow: 0.95 }));
      expect(ruleTexts(learned).map((text) => text.includes('throw(refer)'))).toEqual([
        true,
        false,
      ]);
    });

    test('keeps to the cap on rules', async () => {
      const learned = await revise(await makeTask(csv, policy.rules, { maxRules: 2 }));
      expect(learned.rules).toHaveLength(3);
    });

    test('takes an ignored column out of every rule but a locked one, and says so', async () => {
      const wishes = { ignoredColumns: ['region', 'receipt'] };
      const learned = await revise(await makeTask(csv, edit(0, /^/, '!')(policy), wishes));
      expect(ruleTexts(learned).slice(1).join()).not.toMatch(/region|receipt/);
      expect(ruleTexts(learned)[0]).toMatch(/receipt/);
      expect(learned.findings.map(({ kind }) => kind)).toContain('wish-not-followed');
    });
  });
});

describe('a policy in plain Prolog', () => {
  const numbers = [...Array(60).keys()];
  const withPolicy = (task, ...rules) => ({
    ...task,
    policy: { rules: rules.map((text) => ({ clause: readClause(text) })), helpers: [] },
  });
  const trains = readTestTask({
    bk: numbers.map((n) => `car(t${n}, c${n}, ${n}). ${n % 3 ? `red(t${n}).` : ''}`).join('\n'),
    exs: numbers.map((n) => `${n >= 30 && n % 3 ? 'pos' : 'neg'}(east(t${n})).`).join('\n'),
  });

  test('has a number moved, and a condition added', async () => {
    const learned = await revise(withPolicy(trains, 'east(T) :- car(T, _, L), L >= 20.'));
    expect(listFates(learned)).toBe('changed');
    expect(learned.revision.wrongAfter).toBe(0);
  });

  test('that is recursive and right is left alone', async () => {
    const task = readTestTask({
      bk: 'up(a, b). up(b, c). up(c, d).',
      exs: 'pos(over(a, b)). pos(over(a, d)). neg(over(d, a)). neg(over(b, a)).',
    });
    const rules = ['over(A, B) :- up(A, B).', 'over(A, B) :- up(A, C), over(C, B).'];
    expect(listFates(await revise(withPolicy(task, ...rules)))).toBe('kept kept');
  });
});
