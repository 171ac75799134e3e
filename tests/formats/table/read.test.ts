import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/universal';
import { readTables } from '@/server/formats/table/read';
import { streamXlsx } from '@/server/formats/table/xlsx/write-xlsx';
import { LIMITS } from '@/server/limits';
import { read, listRows } from './support';
import { zipWorkbook } from './workbooks';

const writeXlsx = async (sheets) => Buffer.concat([...streamXlsx(sheets)]);

const CLEAN = 'id,name,größe,born\n007,Zoë,1.5,2021-04-23\n008,"Müller, J",1200.25,2020-12-01\n';
const SEMICOLONS =
  'id;name;größe;born\n007;Zoë;1,5;23.04.2021\n008;Müller, J;1.200,25;01.12.2020\n';
const ROWS = [
  ['id', 'name', 'größe', 'born'],
  ['007', 'Zoë', 1.5, 20210423],
  ['008', 'Müller, J', 1200.25, 20201201],
];

describe('the same rows', () => {
  test.each([
    ['UTF-8', CLEAN],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', SEMICOLONS],
    ['tabs', SEMICOLONS.replaceAll(';', '\t')],
    ['sep=;', `sep=;\n${SEMICOLONS}`],
    ['a title', `Loans, by region\n\n${CLEAN}`],
    ['a padded title', `Loans;;;\nExported;today;;\n;;;\n${SEMICOLONS}`],
    ['empty rows', CLEAN.replaceAll('\n', '\n\n,,,\n')],
    ['trailing columns', CLEAN.replaceAll('\n', ',,\n')],
    ['spaces after commas', CLEAN.replace(/,(?! )/g, ', ')],
    ['a note under the table', `${CLEAN}\nSource: our records\n`],
    ['a row of totals', `${CLEAN}Total,,1201.75,\n`],
    ['full-width digits', CLEAN.replace('1.5', '１．５')],
    ['a repeated header', CLEAN.replace('\n008', '\nid,name,größe,born\n008')],
  ])('from %s', async (_, content) => {
    expect(listRows(await read(content))).toEqual(ROWS);
  });

  test('from XLSX, whatever the file is called', async () => {
    const date = (text: string) => ({ value: new Date(text), format: 'dd/mm/yyyy' });
    const blob = await writeWorkbook([
      ['Loans'],
      [],
      ROWS[0],
      ['007', 'Zoë', 0.1 * 15, date('2021-04-23')],
      ['008', 'Müller, J', 1200.25, date('2020-12-01')],
    ]).toBlob();
    const table = await read(new Uint8Array(await blob.arrayBuffer()));
    expect(listRows(table)).toEqual(ROWS);
    expect(table.lines).toEqual([4, 5]);
  });
});

test('what was detected is reported, and can be corrected', async () => {
  const bytes = iconv.encode(`Title\n${SEMICOLONS}`, 'windows-1252');
  expect(await read(bytes)).toMatchObject({
    encoding: 'windows-1252',
    separator: ';',
    headerLine: 2,
  });
  const polish = await read(iconv.encode('a|b;c\nś|x;y', 'windows-1250'), {
    encoding: 'windows-1250',
    separator: '|',
    headerLine: 0,
  });
  expect(listRows(polish)).toEqual([
    ['Column 1', 'Column 2'],
    ['a', 'b;c'],
    ['ś', 'x;y'],
  ]);
});

test('a first row of data is not taken for a header', async () => {
  const table = await read('5.1,3.5,setosa\n4.9,3,virginica\n');
  expect(table.rowCount).toBe(2);
  expect(table.warnings[0].message).toMatch(/looks like data/);
});

test('a row of units is left out, with a warning', async () => {
  const table = await read('name,mass,length\n,kg,m\nx,1,2\ny,3,4');
  expect([table.lines, table.warnings[0].place?.line]).toEqual([[3, 4], 2]);
});

test('so is a row with one unit and nothing else', async () => {
  const table = await read('name,town,price\n,,$\nx,a,2\ny,b,4');
  expect(table.lines).toEqual([3, 4]);
});

test('a quote inside a cell is kept', async () => {
  expect(listRows(await read('item,n\n5" disk,1\n"a ""b""",2'))).toEqual([
    ['item', 'n'],
    ['5" disk', '1'],
    ['a "b"', '2'],
  ]);
});

test('a workbook gives each sheet that has rows', async () => {
  const bytes = await writeXlsx([
    { name: 'People', rows: [['a'], ['x']] },
    { name: 'Empty', rows: [] },
    { name: 'Loans', rows: [['b'], [1]] },
  ]);
  const tables = await readTables({ name: 'book.xlsx', bytes });
  expect(tables.map(({ file }) => file)).toEqual(['book.xlsx (People)', 'book.xlsx (Loans)']);
});

describe('refusals', () => {
  test.each([
    ['an empty file', '', /t\.csv has no rows/],
    ['only a header', 'a,b\n,\n', /t\.csv has no rows/],
    ['a long row', 'a,b\n"x\ny",1\nz,2,3\nw,4', /^t\.csv:4:3: This row has 3 cells/],
    ['an unclosed quote', 'a,b\nx,1\ny,"2\nz,3', /^t\.csv:3:2: A quote opens here/],
    ['a quote that swallows rows', 'a,b\nx,"1\ny,"2"\nz,3', /^t\.csv:2:2: A quote opens here/],
    ['a picture', Buffer.from('\x89PNG\r\n', 'latin1'), /not a text file/],
    ['an old workbook', Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0]), /Save it as XLSX/],
    ['another archive', zipSync({ 'a.txt': new Uint8Array(1) }), /not an XLSX workbook/],
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  const tooLarge = (message: RegExp) => ({
    code: 'too-large',
    message: expect.stringMatching(message),
  });

  test('too many bytes, columns or cells', async () => {
    await expect(read(new Uint8Array(LIMITS.tableBytes + 1))).rejects.toMatchObject(tooLarge(/MB/));
    const wide = Array.from({ length: LIMITS.tableColumns + 1 }, (_, at) => `c${at}`).join(',');
    await expect(read(`${wide}\n${wide}x`)).rejects.toMatchObject(tooLarge(/1,001 columns/));
    const cells = 'a,b,c,d,e\n'.repeat(LIMITS.tableCells / 5 + 1);
    await expect(read(cells)).rejects.toMatchObject(tooLarge(/cells/));
  });

  test('a workbook that is too large when unpacked', async () => {
    const sheet = { 'xl/worksheets/sheet1.xml': new Uint8Array(100) };
    const zip = Buffer.from(zipSync(sheet, { level: 0 }));
    zip.writeUInt32LE(LIMITS.tableUnpackedBytes + 1, zip.indexOf('PK\x01\x02') + 24);
    await expect(read(zip)).rejects.toMatchObject(tooLarge(/when unpacked/));
  });

  test('a workbook with one cell in the far corner', async () => {
    const zip = zipWorkbook([{ xml: '<row r="900000"><c r="XFD900000"><v>1</v></c></row>' }]);
    await expect(read(zip)).rejects.toMatchObject(tooLarge(/cells/));
  });
});
