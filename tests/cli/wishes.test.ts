import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, precedent } from '../support/command';

/** Notes that mention a refund are always `<=bad`. Of the others, those with a low score are so half the time. */
const rows = Array.from({ length: 240 }, (_, n) => {
  const [isRefund, isLow] = [n % 3 === 0, n % 3 === 1];
  const note = `case number ${n} is about ${isRefund ? 'a refund' : 'an order'} from last week`;
  const label = isRefund || (isLow && n % 2 === 0) ? '<=bad' : 'good';
  return `${note},${isLow ? 'low' : 'high'},${label === 'good' ? 'x' : 'y'},${label}`;
});
const createTable = () =>
  join(createFolder({ 't.csv': ['Note,Score,Later verdict,class', ...rows].join('\n') }), 't.csv');

function learnAndPredict(flags) {
  const table = createTable();
  const { stdout, stderr } = precedent(['learn', table, '--ignore', 'later verdict', ...flags]);
  writeFileSync(`${table}.pl`, stdout);
  const answers = precedent(['predict', `${table}.pl`, table]).stdout.split('\n');
  return { stdout, stderr, answers: answers.slice(0, 3) };
}

test('predict prints (refer) for the cases of unsure rules, from the printed rules alone', () => {
  const { stdout, stderr, answers } = learnAndPredict(['--refer-below', '0.9']);
  expect(stdout).toContain('precedent_mentions');
  expect(stdout).not.toContain('later_verdict');
  expect(answers).toEqual(['<=bad', '(refer)', 'good']);
  expect(stderr).toContain('The rules ask a person about 80 cases');
});

test('a cost decides the doubtful cases, also for a class with an equals sign', () => {
  const { stderr, answers } = learnAndPredict(['--cost', '<=bad=5', '--max-rules', '2']);
  expect(answers).toEqual(['<=bad', '<=bad', 'good']);
  expect(stderr).toContain('Getting a “<=bad” case wrong costs 5');
});

test.each([
  [['--cost', 'worse=5'], 'The classes are "<=bad", "good".'],
  [['--cost', 'good=-1'], 'with a cost that is more than 0'],
  [['--ignore', 'Scor'], 'Those are "Score"'],
  [['--refer-below', '90'], 'from 0 to 1'],
])('refuses %j', (flags, message) => {
  const { status, stderr } = precedent(['learn', createTable(), ...flags]);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
