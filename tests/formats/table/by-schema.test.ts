import { expect, test } from 'vitest';
import { formatProblem } from '@/server/errors';
import {
  getRowValues,
  readTableBySchema,
  refuseUnreadable,
} from '@/server/formats/table/by-schema';
import { readGrids } from '@/server/formats/table/read';
import { writeTerm } from '@/server/logic/syntax/write';

const column = (header, type, more = {}) => ({
  header,
  predicate: header.toLowerCase(),
  type,
  role: 'usable',
  ...more,
});
const CLAIMS = {
  idColumn: 'Claim',
  columns: [
    column('Amount', 'number', { decimalMark: ',' }),
    column('Doors', 'category', { values: ['2', 'More'] }),
    column('Filed', 'date', { dateOrder: 'month-first' }),
    column('Owner', 'id', { link: 'people', idPrefix: 'person ' }),
    column('Secret', 'text', { role: 'left-out' }),
  ],
};

async function read(text, options?) {
  const [grid] = await readGrids({ name: 'new.csv', bytes: new TextEncoder().encode(text) });
  const reading = readTableBySchema(grid, CLAIMS, options);
  const row = (index) =>
    reading.known.flatMap((known) => getRowValues(known, index).map((term) => writeTerm(term)));
  return { ...reading, row };
}

test('a short file is read by the schema, whatever its own values suggest', async () => {
  const { idColumn, row, absent, extra, table } = await read(
    'Employee ID;OWNER;claim;amount;Doors;Filed\nE1;7;X7;1.500;2;03/04/2021\nE2;8;X8;?;MORE;\n',
  );
  expect(idColumn.meanings).toEqual(['X7', 'X8']);
  expect(row(0)).toEqual(['1500', "'2'", '20210304', "'person 7'"]);
  expect(row(1)).toEqual(["'More'", "'person 8'"]);
  expect(extra.map(({ name }) => name)).toEqual(['Employee ID']);
  expect([absent, table.warnings, table.questions]).toEqual([[], [], []]);
});

test('absent columns are named, and an unreadable value is refused with its line', async () => {
  const { absent, known } = await read('Claim,Amount\nA,1\nB,15OO\nC,15OO\n');
  expect(absent.map(({ header }) => header)).toEqual(['Doors', 'Filed', 'Owner']);
  expect(() => refuseUnreadable(known)).toThrow(
    /^new.csv:3:2: Amount is a number such as 12,5, not “15OO”.$/,
  );
});

test('a file that proves another notation is read by it, and says so', async () => {
  const { row, table } = await read('Claim,Amount,Filed\nA,1.500,03/04/2021\nB,2.5,25/04/2021\n');
  expect(row(0)).toEqual(['1.5', '20210403']);
  expect(table.warnings.map(formatProblem)).toEqual([
    expect.stringMatching(/^new.csv:2:2: "1.500" in "Amount" is read with a decimal point/),
    expect.stringMatching(/^new.csv:2:3: "03\/04\/2021" in "Filed" is read with the day first/),
  ]);
});

test('what the user states comes before the schema', async () => {
  const options = { dateOrder: 'day-first', columns: [{ name: 'Doors', type: 'number' }] };
  const { row } = await read('Claim,Doors,Filed\nA,2,03/04/2021\n', options);
  expect(row(0)).toEqual(['2', '20210403']);
});
