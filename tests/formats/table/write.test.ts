import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { getCellText, type Table } from '@/server/formats/table/table';
import { makeLazyRows, streamCsv, writeCsv } from '@/server/formats/table/write';
import { streamXlsx } from '@/server/formats/table/xlsx/write-xlsx';
import { read } from './support';

const writeXlsx = async (sheets) => Buffer.concat([...streamXlsx(sheets)]);

const written = (table: Table) => [
  table.columns.map(({ header }) => header),
  ...table.lines.map((_, row) => table.columns.map((column) => getCellText(column, row))),
];

const AWKWARD = [
  ['eye colour', 'zip-code', 'âge', 'note', 'note', '姓名'],
  ['a, b', '00140', 'say "hi"', 'two\nlines', '=1+1', '张伟'],
  ['+44 20', '-x', '@home', "'=kept", '<b>&amp;', '-5'],
];

test.each([
  ['CSV', async () => writeCsv({ rows: AWKWARD })],
  ['XLSX', () => writeXlsx([{ name: 'a/b', rows: AWKWARD }])],
])('awkward headers and cells are the same after export as %s', async (_, write) => {
  const table = await read(await write());
  expect(written(table)).toEqual(AWKWARD);
  expect(table.columns[4].name).toBe('note (2)');
});

test('no cell of a CSV file starts a formula', () => {
  const csv = strFromU8(writeCsv({ rows: [['=A1', '+1', '-x', '@f', ' =A1', 'a;=b', -5, null]] }));
  expect(csv).toContain(`'=A1,'+1,'-x,'@f,' =A1,"a;=b",-5,\r\n`);
});

test('no cell of a workbook is a formula', async () => {
  const files = unzipSync(await writeXlsx([{ name: 'a', rows: [['h'], ['=A1']] }]));
  expect(strFromU8(files['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
  expect(strFromU8(files['xl/worksheets/sheet1.xml'])).toContain('t="inlineStr"><is><t>=A1<');
});

test('any cells survive CSV', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...`a1é字 ,;"'=-\n\t`) });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1 }), async (cells) => {
      const rows = [['id', 'a', 'b'], ...cells.map((row, at) => [`r${at}`, ...row])];
      expect(written(await read(writeCsv({ rows })))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

test('a workbook keeps what XML cannot hold, and text that looks like its escapes', async () => {
  const rows = [
    ['id', 'text'],
    ['a', 'bell\u0007 _x0041_ 😀'],
    ['b', 'tab\there'],
  ];
  const bytes = await writeXlsx([{ name: 'a & "b"', rows }]);
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toContain('\u0007');
  expect(written(await read(bytes))).toEqual(rows);
});

test.each([
  ['CSV', streamCsv],
  ['XLSX', (sheet) => streamXlsx([sheet])],
])('%s is written while its rows are still being made', async (_, stream) => {
  let made = 0;
  const rows = makeLazyRows(function* () {
    yield ['id', 'n'];
    for (made = 0; made < 30_000; made++) yield [`r${made}`, made];
  });
  const [parts, madeAtEachPart] = [[], new Set()];
  for (const part of stream({ name: 'a', rows })) {
    parts.push(part);
    madeAtEachPart.add(made);
  }
  expect([...madeAtEachPart].filter((count) => count < 30_000).length).toBeGreaterThan(1);
  const table = await read(Buffer.concat(parts));
  expect(written(table).at(-1)).toEqual(['r29999', '29999']);
  expect(table.rowCount).toBe(30_000);
});

test('a cell that Excel cannot hold is refused before any of the file is written', () => {
  const parts = streamXlsx([{ name: 'a', rows: [['h'], ['x'.repeat(32_768)]] }]);
  expect(() => parts.next()).toThrow('32,767 characters in a cell. Export as CSV');
});
