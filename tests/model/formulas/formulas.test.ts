import { describe, expect, test } from 'vitest';
import { prepareSubject } from '@/server/model/conditions/evaluate';
import { listSubjects } from '@/server/model/conditions/list-subjects';
import { createRecordReader } from '@/server/model/conditions/row-reader';
import { addCalculatedColumns } from '@/server/model/formulas/add-columns';
import { FUNCTIONS } from '@/server/model/formulas/functions';
import { readFormula } from '@/server/model/formulas/read-formula';
import { writeFormula } from '@/server/model/formulas/write-formula';
import { findColumn, type Schema } from '@/server/model/schema/schema';

const column = (header, predicate, type, more = {}) => ({
  header,
  predicate,
  type,
  role: 'usable',
  ...more,
});

const schema: Schema = {
  tables: [
    {
      name: 'tenants',
      noun: 'tenant',
      idColumn: 'Tenant',
      columns: [
        column('Monthly rent', 'rent', 'number'),
        column('Income (EUR)', 'income', 'number'),
        column('Applied', 'applied', 'date'),
        column('Moved', 'moved', 'date'),
        column('Note', 'note', 'text'),
        column('Pets', 'pets', 'set', { values: ['cat', 'dog'] }),
        column('Grade', 'grade', 'ordered', { values: ['low', 'mid', 'high'] }),
        column('Age', 'age', 'number', { role: 'protected' }),
        column('Name', 'name', 'text', { role: 'shown' }),
        column('Flat id', 'flat', 'id', { link: 'flats' }),
      ],
    },
    {
      name: 'flats',
      noun: 'flat',
      idColumn: 'Flat',
      columns: [column('Rooms', 'rooms', 'number')],
    },
    {
      name: 'bills',
      noun: 'bill',
      idColumn: null,
      columns: [
        column('Tenant', 'payer', 'id', { link: 'tenants' }),
        column('Amount', 'amount', 'number'),
        column('Due', 'due', 'date'),
        column('State', 'state', 'category', { values: ['late', 'paid'] }),
      ],
    },
  ],
};

// prettier-ignore
const reader = createRecordReader(new Map<string, never>(Object.entries({
  ann: { rent: 700, income: 2000, applied: 20240227, moved: 20240304, note: 'Wants a Refund', pets: ['cat'], grade: 'mid', flat: 'f1' },
  bob: { rent: 500, income: 0 },
  f1: { rooms: 2 },
  b1: { payer: 'ann', amount: 100, state: 'late', due: 20240101 },
  b2: { payer: 'ann', amount: 800, state: 'late', due: 20240401 },
  b3: { payer: 'ann', amount: 60, state: 'paid', due: 20240501 },
}) as never));

const typed = { schema, table: schema.tables[0], naming: 'headers' } as const;
const stored = { ...typed, naming: 'predicates' } as const;

// Each line is a formula, its value for Ann, and its value for Bob, who has no bills and no dates.
const WORKED: [string, unknown, unknown?][] = [
  ['=monthly rent / [Income (EUR)]', 0.35],
  ['rent - (income - 100) * 35% + -rent', -665, 35],
  ['rent - (rent - 1)', 1, 1],
  ['ROUND(rent / 3, 1) + ABS(-2) + ROUND(rent, -3)', 1235.3, 1168.7],
  ['DAYS(Moved, Applied)', 6],
  ['Moved - "2024-03-01"', 3],
  ['YEAR(Moved) + MONTH(Moved) + DAY(Moved) + HOUR(Moved)', 2031],
  ['WEEKDAY(Moved)', 1],
  ['LEN(Note)', 14],
  ['rent / flat.Rooms', 350],
  ['MAX(rent; 600; income)', 2000, 600],
  ['AVERAGE(rent, income)', 1350, 250],
  ['COUNT(bills)', 3, 0],
  ['countif(bills, bills.State = "LATE")', 2, 0],
  ['SUM(bills.Amount, State <> "paid", Amount < this.[Monthly rent])', 100, 0],
  ['AVERAGE(bills.Amount, Due > Applied)', 430],
  ['MIN(bills.Due, Due >= "2024-02-01")', 20240401],
  ['IF(600 < rent, "dear", "cheap")', 'dear', 'cheap'],
  ['IF(ISBLANK(Moved), "2020-01-01", Moved)', 20240304, 20200101],
  ['AND(MENTIONS(Note, "refund"), INCLUDES(Pets, "cat"), Grade >= "mid")', 'yes', 'no'],
  ['OR(NOT(ISBLANK(Note)), AND(rent = 1, NOT(income = 1)))', 'yes', 'no'],
  ['ATLEAST(2, BETWEEN(rent, 1, 600), ONEOF(income, 0, 1), NONEOF(Grade, "low"))', 'no', 'yes'],
];

describe('a formula', () => {
  test.each(WORKED)('%s', (text, ann, bob = undefined) => {
    const subject = readFormula(text, typed);
    const calculate = prepareSubject(subject, { schema, reader, row: 'Row' });
    expect([calculate('ann'), calculate('bob')]).toEqual([ann, bob]);
    for (const context of [typed, stored])
      expect(readFormula(writeFormula(subject, context), context)).toEqual(subject);
  });

  test('has a worked example for every function', () => {
    const all = WORKED.map(([text]) => text).join();
    expect(Object.keys(FUNCTIONS).filter((name) => !all.includes(`${name}(`))).toEqual([]);
  });

  test('can be written for every summary that the editor offers', () => {
    const texts = listSubjects(schema, schema.tables[0], 'Tenant')
      .filter(({ kind }) => kind === 'summary')
      .map((subject) => writeFormula(subject, typed, 'Tenant'));
    expect(texts).toContain('COUNT(bills, State = "late")');
    for (const text of texts) expect(writeFormula(readFormula(text, typed), typed)).toBe(text);
  });

  test.each([
    ['rent / Montly rent', 8, 'no column “Montly rent”. Did you mean [Monthly rent]?'],
    ['rent /', 7, 'ends where it needs a column or a value'],
    ['(rent + 1', 1, 'This ( is never closed'],
    ['rent ^ 2', 6, 'There are no powers'],
    ['rent + Moved', 8, '+ needs a number, but Moved is a date'],
    ['Moved - 3', 9, 'needs a date, but this is a number'],
    ['bills.Amount', 1, 'as in SUM(bills.Amount)'],
    ['SUM(bills.State)', 5, 'SUM needs numbers, but bills.State is a category'],
    ['COUNT(bills, State = "lte")', 22, 'State is never “lte”. Its values are late, paid.'],
    ['COUNT(bills, State > "late")', 14, 'have no order'],
    ['IF(rent > "much", 1, 0)', 11, 'is a number such as 12.5, not “much”'],
    ['IF(rent, 1, 0)', 4, 'There should be a test here'],
    ['IF(rent > 1, 1)', 1, 'IF has too few arguments'],
    ['IF(rent > 1, 1, "none")', 17, 'needs a number'],
    ['rent > 1 and income > 1', 10, 'Write AND in front'],
    ['DAYS(TODAY(), Moved)', 6, 'cannot use the current date'],
    ['CONSTRUCTOR(rent)', 1, 'There is no function'],
    ['LEN(Name)', 5, 'Name is not kept for rules'],
    ['Pets', 1, 'holds several values'],
    ['1 + 1e999', 5, 'too large'],
    ['2 * 3', 1, 'the same for every row'],
    ['('.repeat(500), 31, 'nests at most'],
  ])('is refused with its place and cause: %.30s', (text, character, cause) => {
    expect(() => readFormula(text, typed)).toThrow(`At character ${character} of`);
    expect(() => readFormula(text, typed)).toThrow(cause);
  });
});

describe('calculated columns', () => {
  const add = (formulas: Record<string, string>) =>
    addCalculatedColumns(
      schema,
      Object.entries(formulas).map(([predicate, formula]) => ({
        table: 0,
        predicate,
        header: predicate,
        formula,
      })),
    );

  test('may use each other in any order, and inherit protection', () => {
    const added = add({ band: 'IF(per_year > 20, "a", "b")', per_year: 'rent / age' });
    expect(added.problems.size).toBe(0);
    expect(findColumn(added.schema, 'band')!.column).toMatchObject({
      type: 'category',
      values: ['a', 'b'],
      role: 'protected',
    });
  });

  test('are left out if they run in a circle, or double their work again and again', () => {
    expect([...add({ a: 'b + 1', b: 'a + 1', c: 'rent' }).problems.keys()]).toEqual(['a', 'b']);
    const chain = Array.from({ length: 40 }, (_, n) => [`c${n + 1}`, `c${n} + c${n}`]);
    expect(add({ c0: 'rent', ...Object.fromEntries(chain) }).problems.get('c6')).toContain(
      'at most 200 parts',
    );
  });
});
