import { expect, test } from 'vitest';
import { formatProblem } from '@/server/errors';
import { readGrids, readTables } from '@/server/formats/table/read';
import { predict } from '@/server/formats/task/predict';
import { printSchema } from '@/server/formats/task/printed-schema';
import { taskOfTables } from '@/server/formats/task/tables';
import { readProgram } from '@/server/logic/syntax/read';
import { getSchema } from '@/server/model/schema/get-schema';

const readAll = async (read, files, options?) => {
  const all = Object.entries(files).map(([name, text]) =>
    read({ name, bytes: Buffer.from(text) }, options),
  );
  return (await Promise.all(all)).flat();
};

/** The rules, with the schema that `learn` prints for them after reading these files. */
async function printed(rules, files, options?) {
  const { task } = taskOfTables(await readAll(readTables, files, options), 'class');
  const schema = printSchema(getSchema(task.knowledge), readProgram(rules).clauses);
  return [rules, 'class(_, no).', ...schema].join('\n');
}

async function predicted(text, files) {
  const { classes, tables } = predict(text, 'rules.pl', await readAll(readGrids, files));
  return { classes, warnings: tables.flatMap(({ warnings }) => warnings.map(formatProblem)) };
}

const TRAIN = 'Amount;Filed;Unused;class\n1,5;04/25/2021;a;yes\n2.000,5;01/02/2021;b;no\n';
const RULE = 'class(R, yes) :- amount(R, A), A > 1000, filed(R, F), F < 20210401.';

test('the schema of the used columns is printed in comments, and new tables are read by it', async () => {
  const text = await printed(RULE, { 'train.csv': TRAIN });
  expect(text.split('\n').slice(3)).toEqual([
    '% table {"name":"train","noun":"row","idColumn":null}',
    '% column {"header":"Amount","predicate":"amount","type":"number","decimalMark":","}',
    '% column {"header":"Filed","predicate":"filed","type":"date","dateOrder":"month-first"}',
  ]);
  expect(readProgram(text)).toMatchObject({ problems: [], clauses: { length: 2 } });
  const table = 'filed,amount\n03/04/2021,1.500\n04/03/2021,1.500\n03/04/2021,15OO\n';
  expect(await predicted(text, { 'new.csv': table })).toEqual({
    classes: ['yes', 'no', 'no'],
    warnings: ['new.csv:4:2: amount is a number such as 12,5, not “15OO”. It counts as missing.'],
  });
});

test('a column that was added to the rules by hand is read as the rules use it', async () => {
  const text = await printed(RULE, { 'train.csv': TRAIN });
  const edited = `class(R, maybe) :- doors(R, '2').\n${text}`;
  const table = 'Amount,Filed,Doors\n1,2021-01-01,2\n1,2021-01-01,4\n';
  expect((await predicted(edited, { 'new.csv': table })).classes).toEqual(['maybe', 'no']);
});

test('spellings that were kept apart stay apart', async () => {
  const options = { columns: [{ name: 'gene', type: 'category', mergeSpellings: false }] };
  const files = { 'train.csv': 'gene,class\nAa,yes\nbb,no\n' };
  const text = await printed("class(R, yes) :- gene(R, 'Aa').", files, options);
  const { classes } = await predicted(text, { 'new.csv': 'gene,n\nAa,1\nAA,2\n' });
  expect(classes).toEqual(['yes', 'no']);
});

test('a link holds in files of other names in which few of its ids are found', async () => {
  const text = await printed('class(R, yes) :- customer_id(R, C), customer_region(C, north).', {
    'orders.csv': 'id,customer_id,class\n1,c1,yes\n2,c2,no\n',
    'customers.csv': 'customer_id,region\nc1,north\nc2,south\n',
  });
  const { classes } = await predicted(text, {
    'may.csv': 'id,customer_id\n1,c7\n2,c8\n3,c9\n',
    'export (2).csv': 'customer_id,region\nc8,NORTH\n',
  });
  expect(classes).toEqual(['no', 'yes', 'no']);
});

test('a damaged schema is refused with its line', async () => {
  const text = (await printed(RULE, { 'train.csv': TRAIN })).replace('"number"', '"numbr"');
  await expect(predicted(text, { 'new.csv': TRAIN })).rejects.toThrow(
    'rules.pl:5:1: This column cannot be read: its "type" is missing or wrong.',
  );
});

test('rules without a schema keep their link, though few of the linked rows are about these cases', async () => {
  const rules = 'class(R, yes) :- payment_loan_id(P, R), payment_state(P, late).\nclass(_, no).';
  const { classes } = await predicted(rules, {
    'may.csv': 'loan_id,size\nL1,5\nL2,6\n',
    'payments.csv': 'id,loan_id,state\n1,L2,late\n2,L7,late\n3,L8,paid\n4,L9,paid\n',
  });
  expect(classes).toEqual(['no', 'yes']);
});

test.each([
  ['age_40_2(R, y)', 'age<40,age>40\ny,n\nn,y'],
  ['date(R, D), D > 45800', 'kind,date\na,45700\nb,45900'],
  ['born(R, D), D > 20400101', 'kind,born\na,19.07.90\nb,19.07.50'],
  ['rate(R, S), S > 0.1', 'kind,rate\na,5%\nb,15%'],
  ["start(R, '17:30')", 'kind,start\na,09:00\nb,17:30'],
])('the rule %s, as an earlier version printed it, means what it did', async (body, table) => {
  const { classes } = await predicted(`class(R, yes) :- ${body}.\nclass(_, no).`, {
    'new.csv': table,
  });
  expect(classes).toEqual(['no', 'yes']);
});
