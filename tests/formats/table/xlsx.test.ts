import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatProblem } from '@/server/errors';
import { readSheets, readTables } from '@/server/formats/table/read';
import { listRows, read } from './support';
import { zipWorkbook } from './workbooks';

const load = (name) => ({
  name,
  bytes: readFileSync(`tests/fixtures/inputs/workbooks/${name}.xlsx`),
});
const listSecond = (table) =>
  listRows(table)
    .slice(1)
    .map((row) => row[1]);

test.each([
  ['chart-sheet', [9, 67]],
  ['parts-at-root', [9, 67]],
  ['readme-first', [9, 67]],
  ['iso-times', [1.5, 2.5]],
  ['iso-dates', [20250401.013, 20250402.013]],
  ['dates-1904', [20250401, 20250402]],
  ['durations', [2, 6, 26, 30, 47, 50, 100, 300]],
])('%s', async (name, values) => {
  const tables = await readTables(load(name));
  expect(tables).toMatchObject([{ warnings: [] }]);
  expect(listSecond(tables[0]).slice(0, values.length)).toEqual(values);
});

test.each([
  ['huge-date', /^huge-date:4:2: .* 1743638400 is no date/],
  ['formulas-uncached', /^formulas-uncached:2:3: .*Open the file .* and save it/],
])('%s gets one warning', async (name, message) => {
  const [{ warnings }] = await readTables(load(name));
  expect(warnings.map(formatProblem)).toEqual([expect.stringMatching(message)]);
});

test('hidden sheets and rows are mentioned, and a hidden sheet can still be chosen', async () => {
  expect(await readTables(load('hidden'))).toMatchObject([
    { name: 'Claims', notes: [{ corrections: [{ sheet: 'Old' }] }, { place: { line: 3 } }] },
  ]);
  expect((await readSheets(load('hidden'))).map(({ name }) => name)).toEqual(['Old', 'Claims']);
});

test.each([
  ['#,##0.00 [$€-407];[Red]-#,##0.00', 1.125, { type: 'number', unit: '€', meanings: [1.125] }],
  ['0.0 "kg"', 3, { type: 'number', unit: 'kg' }],
  ['0.0 "days"', 3, { type: 'number', meanings: [3] }],
  ['0.00E+00', 3, { type: 'number', meanings: [3] }],
  ['0%', 0.07, { spellings: ['7%'], meanings: [0.07] }],
  ['00000', 140, { meanings: ['00140'] }],
  ['h:mm AM/PM', 0.75, { type: 'time', meanings: [18] }],
  ['h:mm', 1.25, { type: 'duration', meanings: [30] }],
  ['mm:ss', 90 / 86_400, { type: 'duration', meanings: [0.025] }],
  ['[$-F800]dddd, mmmm dd, yyyy', 45748.5, { type: 'date', meanings: [20250401.12] }],
  ['d/m/yy', 59, { meanings: [19000228] }],
])('the format %s', async (format, value, expected) => {
  const table = await read(
    zipWorkbook([
      {
        rows: [
          ['id', 'value'],
          ['a', { value, format }],
        ],
      },
    ]),
  );
  expect(table.columns[1]).toMatchObject(expected);
});

test('a number is never read again as text, whatever the texts beside it prove', async () => {
  const rows = [
    ['id', 'fee'],
    ['a', 1.125],
    ['b', '1.587,98'],
    ['c', '1.125'],
  ];
  expect(listSecond(await read(zipWorkbook([{ rows }])))).toEqual([1.125, 1587.98, 1125]);
});

test('merged cells fill their rows and columns, but a merged title stays a title', async () => {
  const rows = [['Stock'], ['id', 'a', 'b'], ['c1', 'x', 'y'], ['c2', null, 'z'], ['c3', 'both']];
  const table = await read(zipWorkbook([{ rows, merges: ['A1:C1', 'B3:B4', 'B5:C5'] }]));
  expect(listRows(table)).toEqual([rows[1], rows[2], ['c2', 'x', 'z'], ['c3', 'both', 'both']]);
});

test('rich text, escapes and cells without addresses are read', async () => {
  const cell = (inner) => `<row><x:c t="inlineStr"><is>${inner}</is></x:c></row>`;
  const xml =
    cell('<t>a</t>') +
    cell('<r><t>&#x1F600; &amp;</t></r><r><t>_x0041_</t></r><rPh><t>no</t></rPh>');
  expect(listRows(await read(zipWorkbook([{ xml }])))).toEqual([['a'], ['😀 &A']]);
});
