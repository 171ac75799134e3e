import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createFolder, precedent } from '../support/command';

const hasSwipl = spawnSync('swipl', ['--version']).status === 0;

const people = Array.from({ length: 40 }, (_, n) => ({
  id: `p${n}`,
  age: 10 + n,
  isBanned: n % 5 === 0,
}));
const admitted = people.filter(({ age, isBanned }) => age >= 18 && !isBanned).map(({ id }) => id);
const TASK = {
  'bk.pl': [
    ...people.map(({ id, age }) => `age(${id}, ${age}).`),
    ...people.filter((each) => each.isBanned).map(({ id }) => `banned(${id}).`),
  ].join('\n'),
  'exs.pl': people
    .map(({ id }) => `${admitted.includes(id) ? 'pos' : 'neg'}(admit(${id})).`)
    .join('\n'),
  'theory.pl':
    'admit(P) :- adult(P).\nadult(P) :- age(P, Years), Years >= 18.\nunused(P) :- banned(P), age(P, 0).',
};

describe('learn', () => {
  test('prints clauses and nothing else, with the helpers that they need', () => {
    const folder = createFolder(TASK);
    const { status, lines } = precedent(['learn', folder]);
    expect(status).toBe(0);
    expect(lines).toEqual([
      'admit(A) :- adult(A), \\+ banned(A).',
      'adult(P) :- age(P, Years), Years >= 18.',
    ]);
    expect(JSON.parse(precedent(['learn', folder, '--json']).stdout)).toEqual({ rules: lines });
  });

  test.skipIf(!hasSwipl).each(['auto', 'foil', 'focl'])(
    'the rules of %s mean the same in SWI-Prolog, beside bk.pl alone',
    (method) => {
      const folder = createFolder(TASK);
      const [bk, rules] = [join(folder, 'bk.pl'), join(folder, 'rules.pl')];
      writeFileSync(rules, precedent(['learn', folder, '--method', method]).stdout);
      const swipl = spawnSync(
        'swipl',
        ['-q', '-g', 'forall((age(P, _), once(admit(P))), writeln(P))', '-t', 'halt', bk, rules],
        { encoding: 'utf8' },
      );
      const ours = precedent([
        'query',
        bk,
        rules,
        '--goal',
        'age(P, _), once(admit(P))',
        '--json',
      ]).lines.map((line) => JSON.parse(line).bindings.P);
      expect(swipl.stderr).toBe('');
      expect(swipl.stdout.trim().split('\n')).toEqual(ours);
      expect(ours).toEqual(admitted);
    },
  );

  test('takes the stem of Aleph’s files', () => {
    const folder = createFolder({
      'x.b': ':- modeh(1,f(+t)).\n:- modeb(1,g(+t)).\ng(a). g(b).',
      'x.f': 'f(a). f(b).',
      'x.n': 'f(c).',
    });
    expect(precedent(['learn', join(folder, 'x')]).lines).toEqual(['f(A) :- g(A).']);
  });

  test('positive examples alone are refused by foil, and auto says what it assumed', () => {
    const folder = createFolder({
      'bk.pl': TASK['bk.pl'],
      'exs.pl': TASK['exs.pl'].replace(/^neg.*$/gm, ''),
    });
    const refused = precedent(['learn', folder, '--method', 'foil']);
    expect([refused.status, refused.stderr]).toEqual([
      2,
      expect.stringMatching(/no negative examples.*--closed-world/),
    ]);
    expect(precedent(['learn', folder, '--closed-world']).stdout).toContain('\\+ banned(A)');
    expect(precedent(['learn', folder])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('\\+ banned(A)'),
      stderr: expect.stringContaining('every other instance was counted as negative'),
    });
  });

  test('starts from a file of rules for a table', () => {
    const rows = people.map(({ id, age }) => `${id},${age},${age >= 30 ? 'adult' : 'youth'}`);
    const folder = createFolder({
      't.csv': ['id,Age,fare', ...rows].join('\n'),
      'old.pl': 'fare(P, adult) :- age(P, A), A >= 20.\nfare(_, youth).',
    });
    const { stderr } = precedent([
      'learn',
      join(folder, 't.csv'),
      '--from',
      join(folder, 'old.pl'),
    ]);
    expect(stderr).toContain('1 kept, 1 changed, 0 dropped and 0 added');
    expect(stderr).toContain('“Age is at least 20” becomes “Age is at least 30”');
  });

  test('warns that the amounts of a numeric target are taken as classes', () => {
    const rows = people.map(({ age }) => `${age % 3},${age * 1.5}`);
    const table = join(createFolder({ 't.csv': ['rooms,price', ...rows].join('\n') }), 't.csv');
    expect(precedent(['learn', table]).stderr).toContain('Each of the 40 numbers in "price"');
  });

  test('tells the rules of a table in words, apart from the Prolog', () => {
    const rows = Array.from({ length: 40 }, (_, n) => `${n % 10},${n % 10 < 3 ? 'low' : 'high'}`);
    const table = join(createFolder({ 't.csv': ['Unit price,Risk', ...rows].join('\n') }), 't.csv');
    const { stdout, stderr } = precedent(['learn', table, '--target', 'Risk']);
    expect(stderr).toMatch(
      /^warning: "Unit price" alone gives "Risk" in 40 of 40 rows.*--ignore 'Unit price'.\nRule 1: the risk of the case is \w+ if Unit price is at \w+ \d\.\n +Right on 12 of its 12 cases; expect [\d.]+% on new cases\.\nRule 2: the risk of the case is \w+\.\n/,
    );
    expect(stdout).not.toContain('Rule 1');
  });

  test('exits 1 for no rule, 2 for bad input and 3 at a limit, and prints nothing', () => {
    const outcomes = [
      precedent(['learn', createFolder({ 'exs.pl': 'pos(f(a)). neg(f(b)). neg(f(c)).' })]),
      precedent(['learn', createFolder(TASK), '--set', 'efort=quick']),
      precedent(['learn', createFolder(TASK), '--budget', '1']),
    ];
    expect(outcomes.map(({ status, stdout }) => [status, stdout])).toEqual([
      [1, ''],
      [2, ''],
      [3, ''],
    ]);
    expect(outcomes.map(({ stderr }) => stderr)).toEqual([
      expect.stringContaining('No rule can say anything about'),
      expect.stringContaining('It has: effort'),
      expect.stringContaining('--budget'),
    ]);
  });
});

describe('predict', () => {
  const rows = Array.from({ length: 60 }, (_, n) => {
    const [price, home] = [n % 12, ['Köln', 'New York'][Math.floor(n / 12) % 2]];
    return `${String(n).padStart(5, '0')},${price},${home},${price >= 8 ? '"No, thanks"' : home === 'Köln' ? '007' : 'Très bien'}`;
  });
  const train = ['id,Unit price,Home town,Verdict', ...rows].join('\n');
  const learned = (others) => {
    const folder = createFolder({ 'train.csv': train, ...others });
    writeFileSync(
      join(folder, 'rules.pl'),
      precedent(['learn', join(folder, 'train.csv'), '--target', 'verdict']).stdout,
    );
    return precedent(['predict', join(folder, 'rules.pl'), join(folder, 'new.csv')]);
  };

  test('gives one class for each row, spelled as in training, whatever the order of the columns', () => {
    const { status, lines } = learned({
      'new.csv': 'Home town;Unit price\nKÖLN;1,5\nNew York;2\nKöln;11\n',
    });
    expect([status, lines]).toEqual([0, ['007', 'Très bien', 'No, thanks']]);
  });

  test('refuses a table that lacks a column of the rules', () => {
    const { status, stderr } = learned({ 'new.csv': 'Home town,Unit prize\nKöln,1\n' });
    expect(status).toBe(2);
    expect(stderr).toMatch(/rules\.pl:\d+:1: This rule uses unit_price.*unit_prize/);
  });

  const predicted = (rules, table) => {
    const folder = createFolder({ 'rules.pl': `${rules}\nclass(_, no).`, 'new.csv': table });
    return precedent(['predict', join(folder, 'rules.pl'), join(folder, 'new.csv')]);
  };

  test('matches two columns whatever their letter case', () => {
    const rules = 'class(A, yes) :- billed(A, B), shipped(A, C), B == C.';
    expect(predicted(rules, 'billed,shipped\nDE,de\nfr,DE\nfr,Fr\n').lines).toEqual([
      'yes',
      'no',
      'yes',
    ]);
  });

  test.each([
    ['20240902', '45536', 'holds numbers, and the rules compare it with dates'],
    ['45536', '2024-09-02', 'holds dates, and the rules compare it with numbers'],
    ['20240902', '2024-09-02', /^note: No rule tests these columns of .*: "kind".\n$/],
  ])('warns where a threshold of %s does not suit the cell %s', (threshold, cell, message) => {
    const rules = `class(A, yes) :- filed(A, B), B >= ${threshold}.`;
    expect(predicted(rules, `kind,filed\nx,${cell}\n`).stderr).toMatch(message);
  });

  test('a target with no values is refused by its name', () => {
    const table = join(createFolder({ 't.csv': 'a,b,Verdict\nx,1,\ny,2,\n' }), 't.csv');
    const { status, stderr } = precedent(['learn', table]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('"Verdict" is empty in every row'),
    ]);
  });

  test('a table of one class is refused by its name', () => {
    const { status, stderr } = precedent([
      'learn',
      join(createFolder({ 't.csv': 'a,class\nx,yes\ny,yes\n' }), 't.csv'),
    ]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('only one class: every example is yes'),
    ]);
  });
});
