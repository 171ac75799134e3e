import { expect, test } from 'vitest';
import { conformToRules } from '@/server/formats/table/conform';
import { generateFacts, mapTables, type Mapping } from '@/server/formats/table/mapping';
import { buildTemplate } from '@/server/formats/table/templates';
import { readProgram } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { read } from './support';

const facts = ({ fields }: Mapping) =>
  fields.flatMap((field) => [...generateFacts(field)].map((fact) => writeTerm(fact)));

test('each cell is a fact; ids, missing values and the target are not', async () => {
  const table = await read('ID,Eye-Colour,length,class\n00140,Blue,1.5,0\n00141,?,2,1.0');
  const mapping = mapTables([table], { target: 'Class' });
  expect(facts(mapping)).toEqual([
    "eye_colour('00140','Blue')",
    "length_of('00140',1.5)",
    "length_of('00141',2)",
  ]);
  expect(mapping.target?.values.map((value) => writeTerm(value!))).toEqual(["'0'", "'1.0'"]);
});

test('an id column is used when asked', async () => {
  const columns = [{ name: 'id', type: 'number' as const }];
  expect(facts(mapTables([await read('id\n7', { columns })]))).toEqual(['id(row_1,7)']);
});

test('a chosen id column must name each row once', async () => {
  const table = await read('name,x\nann,1\nbob,2\nann,3');
  expect(() => mapTables([table], { keys: new Map([[table, 'name']]) })).toThrow(
    't.csv:4:1: "ann" is also the id on line 2.',
  );
});

test('tables join through shared ids', async () => {
  const mapping = mapTables(
    [
      await read('id,customer_id,total\n1,7,30\n2,7,40\n3,9,5', {}, 'orders.csv'),
      await read('id,Country,risky\n007,FR,yes\n008,DE,no', {}, 'customers.csv'),
      await read('country,zone\nFR,west\nDE,east', {}, 'countries.csv'),
    ],
    { target: 'risky' },
  );
  expect(facts(mapping)).toEqual(
    expect.arrayContaining([
      "order_customer_id('1','007')",
      "country('007','FR')",
      "country_zone('FR',west)",
    ]),
  );
  const joins = mapping.joins.map((join) => [join.column.name, join.to.table.name, join.unmatched]);
  expect(joins).toEqual([
    ['Country', 'countries', 0],
    ['customer_id', 'customers', 1],
  ]);
});

test('a second table is read as the rules expect', async () => {
  const { clauses } = readProgram(
    "class(R,a) :- children(R,'1'), member_of(R,'Yes'), size(R,S), S > 2.",
  );
  const table = await read('size,children,member\n3,1,YES\nn.k.,2,no');
  expect(facts(mapTables(conformToRules([table], clauses)))).toEqual([
    'size(row_1,3)',
    "children(row_1,'1')",
    "children(row_2,'2')",
    "member_of(row_1,'Yes')",
    'member_of(row_2,no)',
  ]);
});

test('each column has a sentence', async () => {
  const table = await read(
    'LoanAmount,BMI,Applied,年龄,Loan,In debt?\n1.5,2,2021-04-03,4,x,no',
    {},
    'Loans.csv',
  );
  const { fields } = mapTables([table], { qualify: true });
  expect(fields.map((field) => buildTemplate(field).text)).toEqual([
    'the loan amount of Loan is LoanAmount',
    'the BMI of Loan is Bmi',
    'the applied of Loan is Applied',
    'the 年龄 of Loan is Value',
    'the loan of Loan is OtherLoan',
    'the “in debt” answer of Loan is InDebt',
  ]);
});
