import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { getCellText, type Table } from '@/server/formats/table/table';
import { writeCsv, writeXlsx } from '@/server/formats/table/write';
import { read } from './support';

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
  expect(strFromU8(files['xl/sharedStrings.xml'])).toContain('>=A1<');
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
