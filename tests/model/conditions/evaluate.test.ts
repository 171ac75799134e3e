import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { integer } from '@/server/logic/term';
import { prepareConditions, prepareSubject } from '@/server/model/conditions/evaluate';
import { createRecordReader } from '@/server/model/conditions/row-reader';
import { columnSubject, testCondition } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { writeCalculatedColumns } from '@/server/model/formulas/calculated-columns';
import { countDaysBetween, DATE_PARTS } from '@/server/model/formulas/calendar';
import { answers } from '../../logic/support';
import { ROOT } from '../../support/paths';
import { HEAD, loadFacts } from './arbitraries';
import { readClause, SCHEMA } from './support';

const ROWS = new Map(
  Object.entries({
    before: { filed: 20250830.235959, spent: 3, budget: 4 },
    midnight: { filed: 20250831, spent: 3, budget: 0 },
    morning: { filed: 20250831.1, spent: 3 },
    after: { filed: 20250901 },
    never: {},
  }),
);
const evaluation = (schema = SCHEMA) => ({ schema, reader: createRecordReader(ROWS), row: 'C' });
const select = (conditions) => [...ROWS.keys()].filter(prepareConditions(conditions, evaluation()));
const read = (body) => toConditions(readClause(`ok(C) :- ${body}.`), SCHEMA).conditions;

test.each([
  ['at-most', 'before midnight morning'],
  ['below', 'before'],
  ['at-least', 'midnight morning after'],
  ['above', 'after'],
  ['is', 'midnight morning'],
  ['is-not', 'before after'],
] as const)('a date without a time is the whole day for the test %s', (kind, expected) => {
  const conditions = [
    testCondition(columnSubject('C', 'filed'), { kind, value: integer(20250831) }),
  ];
  expect(select(conditions).join(' ')).toBe(expected);
  expect(toConditions(toClause({ head: HEAD, conditions }, SCHEMA), SCHEMA).conditions).toEqual(
    conditions,
  );
});

test('a clause that stops at midnight still does so as a condition', () => {
  expect(select(read('filed(C, D), D =< 20250831'))).toEqual(['before', 'midnight']);
});

test('days and weekdays agree with the calendar across leap years and centuries', () => {
  for (let days = -30_000; days < 50_000; days += 97) {
    const date = new Date(days * 86_400_000);
    const number = Number(date.toISOString().slice(0, 10).replaceAll('-', ''));
    expect(countDaysBetween(19700101.2359, number)).toBe(days);
    expect(DATE_PARTS.weekday(number)).toBe(date.getUTCDay() || 7);
  }
});

function withShare(divisor) {
  const operands = [columnSubject('Row', 'spent'), columnSubject('Row', divisor)];
  const formula = { kind: 'formula', operation: 'divide', operands } as const;
  const share = {
    header: 'Share',
    predicate: 'share',
    type: 'number',
    role: 'usable',
    formula,
  } as const;
  const [claims, ...others] = SCHEMA.tables;
  return { tables: [{ ...claims!, columns: [...claims!.columns, share] }, ...others] };
}

test('a calculated column is missing where its divisor is zero or missing', () => {
  const schema = withShare('budget');
  const share = prepareSubject(columnSubject('C', 'share'), evaluation(schema));
  expect(['before', 'midnight', 'morning'].map(share)).toEqual([0.75, undefined, undefined]);
  const knowledge = loadFacts(ROWS).withClauses(writeCalculatedColumns(schema));
  expect(answers(knowledge, 'share(C, S)')).toEqual(['share(before,0.75)']);
});

test('a calculated column that needs its own value is refused', () => {
  const schema = withShare('share');
  expect(() => writeCalculatedColumns(schema)).toThrow('The formula of Share needs its own value');
  expect(() => prepareSubject(columnSubject('C', 'share'), evaluation(schema))).toThrow(
    'own value',
  );
});

test.each(['signed(C)', 'colour(C, X), warm(X)'])('%s is refused without the prover', (body) => {
  expect(() => select(read(body))).toThrow('without the prover');
});

test('the evaluator needs no package, no Node module and no prover', () => {
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: ['server/model/conditions/evaluate.ts'],
    bundle: true,
    write: false,
    metafile: true,
    platform: 'neutral',
  });
  expect(Object.keys(metafile.inputs).filter((file) => /node_modules|prover/.test(file))).toEqual(
    [],
  );
});
