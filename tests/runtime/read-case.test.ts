import { expect, test } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments } from '@/server/logic/term';
import { buildCaseSchema } from '@/server/runtime/cases/case-schema';
import { readGivenCase } from '@/server/runtime/cases/read-case';
import { decide } from '@/server/runtime/decide';

const column = (header, predicate, type, more = {}) => ({
  ...{ header, predicate, type, role: 'usable' },
  ...more,
});
const tables = [
  {
    name: 'customers',
    noun: 'customer',
    idColumn: 'Customer',
    columns: [
      column('Age', 'age', 'number'),
      column('Name', 'name_of', 'text', { role: 'shown' }),
      column('Shop', 'shop', 'id', { link: 'shops', idPrefix: 'shop ' }),
    ],
  },
  {
    name: 'bills',
    noun: 'bill',
    idColumn: 'Bill',
    idPrefix: 'bill ',
    columns: [
      column('Customer', 'bill_customer', 'id', { link: 'customers' }),
      column('State', 'bill_state', 'category', { values: ['late', 'paid'] }),
      column('Amount', 'bill_amount', 'number'),
    ],
  },
  {
    name: 'shops',
    noun: 'shop',
    idColumn: 'Shop',
    idPrefix: 'shop ',
    columns: [column('Region', 'shop_region', 'category', { values: ['north', 'south'] })],
  },
];
const plain = Knowledge.fromText(`
  age(c1, 30). shop(c1, 'shop 1'). shop_region('shop 1', south).
  bill_customer('bill 1', c1). bill_state('bill 1', paid). bill_amount('bill 1', 5).
  risky(C) :- bill_customer(B, C), bill_state(B, late).
  risky(C) :- shop(C, S), shop_region(S, north).`);
const knowledge = plain.withSource(plain.sourceBuilder().build({ schema: { tables } }));
const schema = buildCaseSchema(knowledge, { id: 'risky/1', classes: null });

const read = (values, id?) => readGivenCase(schema, { id, values }, 'new');
const listFacts = (values, id?) =>
  read(values, id).facts.map((fact) => writeTerm(fact).replace(',', ', '));
function decideValues(values) {
  const { instance, facts } = read(values);
  return decide({ concept: 'risky/1', knowledge }, { subjects: getArguments(instance), facts })
    .kind;
}

test('rows that name the case stand under the name of their table', () => {
  expect(listFacts({ Age: '41', bills: [{ state: 'LATE', Bill: 1, Customer: 'x' }] })).toEqual([
    'age(new, 41)',
    "bill_customer('bill 1 of new', new)",
    "bill_state('bill 1 of new', late)",
  ]);
  expect(decideValues({ bills: [{ State: 'paid' }, { bill_state: 'late' }] })).toBe('yes');
  expect(decideValues({ bills: [] })).toBe('no');
});

test('a row that the case names is taken as given, even if a stored row has its id', () => {
  expect(decideValues({ Shop: 1 })).toBe('no');
  expect(decideValues({ Shop: 1, shops: { Region: 'north' } })).toBe('yes');
  expect(decideValues({ shop: { Region: 'north' } })).toBe('yes');
  expect(listFacts({ shops: [{ Region: 'north' }], Shop: 2 })).toEqual([
    "shop(new, 'shop 2')",
    "shop_region('shop 2', north)",
  ]);
});

test('a whole row of the table can be given, with its id and the columns that are only shown', () => {
  expect(listFacts({ Customer: 'c9', Name: 'Ada', Age: 3 })).toEqual(['age(c9, 3)']);
});

test('the linked rows of a known case are compared with the stored ones, and never doubled', () => {
  expect(listFacts({ Shop: 1, bills: [{ State: 'paid' }] }, 'c1')).toEqual([]);
  expect(() => read({ Shop: 1, bills: [{ State: 'late' }] }, 'c1')).toThrow('other values for c1');
});

test.each([
  [
    { bills: [{}, { Amount: 'much' }] },
    'bills, row 2: Amount is a number such as 12.5, not “much”.',
  ],
  [{ bills: [{ Stat: 'late' }] }, 'bills has no column called Stat. Did you mean State?'],
  [
    { bils: [{ State: 'late' }] },
    'bils is not a linked table. Rows can be given for: shops, bills.',
  ],
  [{ bills: 3 }, 'bills holds rows'],
  [{ shops: [{}, {}] }, 'Shop names one shop, but shops has 2.'],
])('%j is refused', (values, message) => expect(() => read(values)).toThrow(message));
