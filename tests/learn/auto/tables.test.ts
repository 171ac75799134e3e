import { describe, expect, test } from 'vitest';
import { generateNoisyTable, generatePolicyTables, POLICIES } from '@/bench/tables/policies';
import { readTables } from '@/server/formats/table/read';
import { clauseText } from '@/server/formats/task/program';
import { taskOfTables } from '@/server/formats/task/tables';
import { auto } from '@/server/learn/auto/method';
import { findRoundestCut } from '@/server/learn/auto/tables/features/cuts';
import { classify, programOfLearned } from '@/server/learn/evaluate/classify';
import { evaluateRules } from '@/server/learn/evaluate/rules';
import { REFERRED } from '@/server/learn/evaluate/score';
import { foil } from '@/server/learn/foil/method';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { runMethod } from '@/server/learn/run';
import { oneAgainstRest } from '@/server/learn/task';
import { refersToPerson } from '@/server/runtime/refer';

async function readTask(files, columns = []) {
  const tables = [];
  for (const [name, text] of Object.entries<string>(files))
    tables.push(
      ...(await readTables({ name: `${name}.csv`, bytes: Buffer.from(text) }, { columns })),
    );
  return taskOfTables(tables, 'class').task;
}

/** `makeRow` is given a function that draws a whole number below a bound, or one of some values. */
function generateTask(header, count, makeRow, columns = []) {
  const random = seededRandom(5);
  const draw = (from) =>
    Array.isArray(from) ? from[randomBelow(random, from.length)] : randomBelow(random, from);
  const rows = Array.from({ length: count }, () => makeRow(draw).join());
  return readTask({ cases: [header, ...rows].join('\n') }, columns);
}

function learn(task, wishes = {}, method = auto) {
  const learned = runMethod(method, { ...task, wishes });
  const answers = classify(task, programOfLearned(task, learned));
  const text = learned.rules
    .map(({ clause }) => clauseText(clause).replace(/\s+/g, ' '))
    .join('\n');
  const wrong = answers.filter(
    (answer, at) => answer !== REFERRED && answer !== task.examples[at].label,
  );
  return { ...learned, answers, text, mistakes: wrong.length };
}

const findLabel = (task, name) => task.classes.findIndex((one) => one.name === name);

test.each([
  [460, 539, 'number', 500],
  [0.3471, 0.3529, 'number', 0.35],
  [-730, -690, 'number', -700],
  [17.4, 17.6, 'hours', 17.5],
  [20240220, 20240309, 'date', 20240301],
])('the roundest cut from %d to %d as %s is %d', (low, high, scale, value) => {
  expect(findRoundestCut(low, high, scale).value).toBe(value);
});

describe('conditions', () => {
  const EXPECTED = {
    ratio: /rent.*income.*B \/ C/,
    span: /days_between.* 2[12]\./,
    count: /late.*summary\(count/,
    sum: /late.*summary\(sum.* 500\./,
    set: /region\(A, B\), \(B = border ; B = coast ; B = east ; B = lakes ; B = north\)/,
    weekday: /weekday/,
  };
  test.each(Object.keys(POLICIES))('finds a policy with a %s in one rule', async (policy) => {
    const { rules, text, mistakes } = learn(await readTask(generatePolicyTables(policy, 300, 7)));
    expect(text).toMatch(EXPECTED[policy]);
    expect([rules.length, mistakes]).toEqual([2, 0]);
  });

  test('counts linked rows for cases that have no columns of their own', async () => {
    const { applications, bills } = generatePolicyTables('count', 200, 7);
    const task = await readTask({ applications: applications.replace(/,.*,/g, ','), bills });
    expect(learn(task).text).toMatch(EXPECTED.count);
  });

  test('tests ordered categories, sets and times', async () => {
    const columns = [
      { name: 'risk', type: 'ordered' },
      { name: 'tags', type: 'set' },
      { name: 'at', type: 'time' },
    ];
    const makeRow = (draw) => {
      const [risk, minutes] = [draw(['low', 'medium', 'high']), 720 + 10 * draw(60)];
      const tags = ['fragile', 'cold', 'heavy'].filter(() => draw(3) > 0);
      const holds = risk !== 'low' && tags.includes('cold') && minutes >= 1050;
      const at = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
      return [risk, tags.join(';'), at, holds ? 'hold' : 'send'];
    };
    const { text, rules, mistakes } = learn(
      await generateTask('risk,tags,at,class', 400, makeRow, columns),
    );
    for (const part of ['tags(A, cold)', '>= 17.5', '= medium']) expect(text).toContain(part);
    expect([rules.length, mistakes]).toEqual([2, 0]);
  });

  test('chooses a round threshold where the cases leave room for one', async () => {
    const task = await generateTask('amount,class', 60, (draw) =>
      draw(2) ? [463 - draw(400), 'pay'] : [539 + draw(400), 'check'],
    );
    expect(learn(task).text).toMatch(/ 500\./);
  });

  test('cuts dates with times at a whole day', async () => {
    const task = await generateTask('sent,class', 200, (draw) => {
      const day = 10 + draw(15);
      return [`2025-03-${day} ${10 + draw(12)}:30`, day <= 14 ? 'early' : 'late'];
    });
    expect(learn(task).text).toMatch(/B (< 20250315|=< 20250314\.235959)\./);
  });

  test('tests for a missing value', async () => {
    const task = await generateTask('income,age,class', 120, (draw) =>
      draw(4) ? [draw(900), draw(70), 'accept'] : ['', draw(70), 'ask'],
    );
    expect(learn(task).text).toContain('class(A, ask) :- \\+ income(A, _).');
  });

  test('never compares two columns of yes and no', async () => {
    const task = await generateTask('a,b,class', 120, (draw) => {
      const [a, b] = [draw(['yes', 'no']), draw(['yes', 'no'])];
      return [a, b, a === b ? 'same' : 'other'];
    });
    const { text, mistakes } = learn(task);
    expect(text).not.toMatch(/\bB\b/);
    expect(mistakes).toBe(0);
  });

  test('learns a list of words with an exception, beside another column', async () => {
    const filler = 'please help my order today thanks parcel again soon'.split(' ');
    const makeRow = (draw) => {
      const topic = draw([
        'Refund',
        'refunded',
        'refunds',
        'chargeback',
        'invoice',
        'address',
        'delay',
      ]);
      const [isTest, plan] = [draw(5) === 0, draw(['free', 'paid', 'paid'])];
      const words = [draw(filler), topic, draw(filler), isTest ? 'test' : draw(filler)];
      const isMoney = /^(refund|charge)/i.test(topic) && !isTest && plan === 'paid';
      return [words.join(' '), plan, isMoney ? 'money' : 'other'];
    };
    const task = await generateTask('message,plan,class', 400, makeRow, [
      { name: 'message', type: 'text' },
    ]);
    const { text, mistakes } = learn(oneAgainstRest(task, findLabel(task, 'money')));
    expect(text).toMatch(/\['refund\*', chargeback\]/);
    expect(text).toMatch(/\\\+ \(message.*\[test\]/);
    expect(text).toContain('plan(A, paid)');
    expect(mistakes).toBe(0);
  });

  test('uses a helper of the team where that is shorter than the columns', async () => {
    const task = await generateTask('points,class', 120, (draw) => {
      const points = draw(500);
      return [points, points % 3 === 0 ? 'lucky' : 'plain'];
    });
    const knowledge = task.knowledge.withText('third(C) :- points(C, P), P mod 3 =:= 0.');
    expect(learn({ ...task, knowledge }).text).toContain('third(A)');
  });
});

describe('wishes', () => {
  /** A low score is always bad, a middling one is bad three times in ten, and a high one never. */
  const generateLoans = () =>
    generateTask('score,age,class', 600, (draw) => {
      const score = draw(900);
      return [score, draw(70), score < 200 || (score < 500 && draw(10) < 3) ? 'bad' : 'good'];
    });

  test('a costly class moves the threshold, by class or by pair', async () => {
    const task = await generateLoans();
    const [bad, good] = [findLabel(task, 'bad'), findLabel(task, 'good')];
    const countBad = (costs) => learn(task, { costs }).answers.filter((one) => one === bad).length;
    expect(countBad([])).toBeLessThan(180);
    expect(countBad([{ actual: bad, cost: 8 }])).toBeGreaterThan(280);
    expect(countBad([{ actual: bad, predicted: good, cost: 8 }])).toBeGreaterThan(280);
  });

  test.each(['classes', 'yes or no'])('refers the doubtful cases, with %s', async (form) => {
    const loans = await generateLoans();
    const task = form === 'classes' ? loans : oneAgainstRest(loans, findLabel(loans, 'bad'));
    const { answers, mistakes, rules } = learn(task, { referBelow: 0.95 });
    const referred = answers.filter((answer) => answer === REFERRED).length;
    expect(referred).toBeGreaterThan(140);
    expect(referred).toBeLessThan(240);
    expect(mistakes).toBeLessThan(10);
    for (const { clause, support } of rules)
      expect(refersToPerson(clause)).toBe(support.heldOutPrecision < 0.95);
  });

  test('keeps to a cap, and every point of the curve has true supports', async () => {
    const task = await readTask({ cases: generateNoisyTable(800, 0.05, 3) });
    expect(learn(task, { maxRules: 1 }).rules).toHaveLength(2);
    const { ruleCountCurve, rules } = learn(task);
    expect(ruleCountCurve.slice(0, 3).map(({ ruleCount }) => ruleCount)).toEqual([0, 1, 2]);
    expect(ruleCountCurve.find(({ chosen }) => chosen).rules).toEqual(rules);
    for (const point of ruleCountCurve) {
      const counted = evaluateRules(task, programOfLearned(task, point)).rules;
      expect(
        point.rules.map(({ support }) => [support.cases, support.cases - support.right]),
      ).toEqual(counted.map(({ covered, wrong }) => [covered.length, wrong.length]));
    }
    const { rules: alone } = runMethod(auto, task, {}, { seed: 1, rulesOnly: true });
    expect(alone.map(({ clause }) => clause)).toEqual(rules.map(({ clause }) => clause));
  });

  test.each([auto, foil])('$name uses no ignored column, even through a helper', async (method) => {
    const task = await generateTask('score,age,class', 80, (draw) => {
      const age = draw(70);
      return [age + draw(9), age, age < 30 ? 'young' : 'old'];
    });
    const knowledge = task.knowledge.withText('junior(C) :- age(C, A), A < 30.');
    const { text } = learn({ ...task, knowledge }, { ignoredColumns: ['age'] }, method);
    expect(text).toContain('score(');
    expect(text).not.toMatch(/age|junior/);
  });

  test('another method keeps to a cap, refers, and says that it did not follow costs', async () => {
    const task = await readTask({ cases: generateNoisyTable(150, 0, 3) });
    const wishes = { maxRules: 1, referBelow: 0.9, costs: [{ actual: 0, cost: 5 }] };
    const { rules, findings } = learn(task, wishes, foil);
    expect(rules.map(({ clause }) => refersToPerson(clause))).toEqual([false, true]);
    expect(findings.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(['wish-not-followed', 'rules-capped']),
    );
  });

  test('says why nothing is learned when every column is ignored', async () => {
    const { findings } = learn(await generateLoans(), { ignoredColumns: ['score', 'age'] });
    expect(findings.map(({ message }) => message).join()).toContain('no column that rules may use');
  });
});

test('stops near its budget', async () => {
  const task = await readTask({ cases: generateNoisyTable(800, 0.05, 3) });
  const { stopped, steps } = runMethod(auto, task, {}, { seed: 1, budget: 100_000 });
  expect(stopped).toBe('budget');
  expect(steps).toBeLessThan(200_000);
});
