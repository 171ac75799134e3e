import { expect, test } from 'vitest';
import { predicateNames } from '@/server/formats/table/mapping';
import { columnNamed } from '@/server/formats/table/read';
import { listRows, read } from './support';

const BODY = 'c1,5,7,no\nc2,10,8,no\nc3,15,9,yes\nc4,20,3,yes';
const MARKS =
  '"{""ImportId"":""a""}","{""ImportId"":""b""}","{""ImportId"":""c""}","{""ImportId"":""d""}"';

test.each([
  ['Claims,,,\nPrepared by,Finance,March,Draft\nid,a,b,flag', 'id|a|b|flag', 3],
  ['Owner:,Ada,Team:,North\nMonth:,May,State:,Draft\nClaim,a,b,flag', 'Claim|a|b|flag', 3],
  ['id,Before,,flag\n,min,max,', 'id|Before min|Before max|flag', 1],
  ['Claim,Before,After,\nno,kg,kg,flag', 'Claim no|Before kg|After kg|flag', 1],
  [',Before,After,\nid,size,size,flag', 'id|Before size|After size|flag', 1],
  ['V1,Q1,Q2,Q3\nName,Age?,Score?,Renew?', 'V1 Name|Q1 Age?|Q2 Score?|Q3 Renew?', 1],
  [
    `ResponseId,Q1,Q2,Q3\nResponse ID,Age?,Score?,Renew?\n${MARKS}`,
    'ResponseId|Q1 Age?|Q2 Score?|Q3 Renew?',
    1,
  ],
  ['a,b,flag', 'Column 1|a|b|flag', 1],
])('the header of %j', async (top, names, headerLine) => {
  const table = await read(`${top}\n${BODY}`);
  expect(listRows(table).slice(0, 2)).toEqual([names.split('|'), ['c1', 5, 7, 'no']]);
  expect(table).toMatchObject({ headerLine, rowCount: 4, warnings: [] });
  expect(table.notes.filter(({ column }) => !column)).not.toEqual([]);
});

test('a first case with a word among numbers is still a case', async () => {
  expect(await read(`id,a,b,flag\nc0,five,7,no\n${BODY}`)).toMatchObject({ rowCount: 5 });
});

test('the rows of a header can be stated, and a column is found by any of them', async () => {
  const table = await read('Q1,Q2\nColour,Size\nred,big', { headerRows: 2 });
  expect([table.rowCount, columnNamed(table, 'q2').name]).toEqual([1, 'Q2 Size']);
});

test("R's write.table parts its cells with spaces", async () => {
  expect(listRows(await read('"team" "score"\n"1" "far north" 73\n"2" "south" 6\n'))).toEqual([
    ['Column 1', 'team', 'score'],
    ['1', 'far north', 73],
    ['2', 'south', 6],
  ]);
});

test('headers that differ only in a symbol get names that can be told apart', async () => {
  const table = await read('age<40,age>40,Fee ($),Fee (%),Tax ($)\ny,n,1,2,3');
  expect(predicateNames(table, '')).toEqual([
    'age_under_40',
    'age_over_40',
    'fee_dollars',
    'fee_percent',
    'tax',
  ]);
});
