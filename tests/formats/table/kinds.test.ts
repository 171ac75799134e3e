import { describe, expect, test } from 'vitest';
import { readTableBySchema } from '@/server/formats/table/by-schema';
import { buildColumnSchema } from '@/server/formats/table/describe-column';
import { readGrids } from '@/server/formats/table/read';
import { listRows, read, readTestColumn } from './support';

const readCells = (cells: string, header?: string, own?: object) =>
  readTestColumn(cells.split(' ¦ '), own && { columns: [{ name: header, ...own }] }, header);

describe('numbers with units', () => {
  test.each([
    ['3.9 kg ¦ 20kg ¦ 7 KG ¦ 1100 g ¦ 2 lbs', 'kg', [3.9, 20, 7, 1.1, 0.90718474]],
    ['12.50 EUR ¦ EUR -3 ¦ -EUR 4 ¦ (5 EUR) ¦ 6 €- ¦ €7', 'EUR', [12.5, -3, -4, -5, -6, 7]],
    ['1.200,50 zł ¦ 12,- zł ¦ −3,5 PLN', 'zł', [1200.5, 12, -3.5]],
    ["CHF 1'200.– ¦ CHF 3.55 ¦ Fr. 8", 'CHF', [1200, 3.55, 8]],
    ['R$ 1.234,56 ¦ R$ 7,00', 'R$', [1234.56, 7]],
    ['$1.2M ¦ $950 ¦ $15k ¦ $2bn', '$', [1_200_000, 950, 15_000, 2e9]],
    ['21.5 °C ¦ -3°C ¦ 212 °F', '°C', [21.5, -3, 100]],
    ['3 pallets ¦ 1 pallet ¦ 12 pallets', 'pallets', [3, 1, 12]],
    ['5.1 mmol/L ¦ 4 mmol/L', 'mmol/L', [5.1, 4]],
    ['36 months ¦ 60 months ¦ 2 years', 'months', [36, 60, 24]],
    ['45 min ¦ 90 min', 'min', [45, 90]],
    ['85 m² ¦ 120 m2', 'm²', [85, 120]],
    ['5 ft 6 in ¦ 6 ft', 'ft', [5.5, 6]],
    ['1200円 ¦ 300円', '円', [1200, 300]],
    ['136.81 DR ¦ 142.35 CR ¦ 5Dr ¦ Cr 1,000.00', undefined, [-136.81, 142.35, -5, 1000]],
    ['<0.8 ¦ 3.78 ¦ 2.8 ¦ 1.6 ¦ 4 ¦ > 9.5 ¦ ≤0.5', undefined, [0.8, 3.78, 2.8, 1.6, 4, 9.5, 0.5]],
    ['12% ¦ 7.5 %', undefined, [0.12, 0.075]],
  ])('%s', async (cells, unit, values) => {
    const column = await readCells(cells);
    expect(column).toMatchObject({ type: 'number', values, warnings: [], questions: [] });
    expect([column.unit, column.notes[0].kind]).toEqual([unit, 'guessed']);
  });

  test.each([
    '12 Oak ¦ 3 Elm ¦ 4 Ash',
    '1st ¦ 2nd ¦ 3rd',
    '3G ¦ 4G ¦ 5G',
    '<=50K ¦ >50K',
    'C10 ¦ C12',
    '10a ¦ 11a',
  ])('%s are no amounts', async (cells) => expect((await readCells(cells)).type).toBe('category'));

  test('currencies that differ get a question, and each answer settles it', async () => {
    const cells = '5 EUR ¦ 6 EUR ¦ $7';
    const { questions } = await readCells(cells);
    expect(questions).toMatchObject([{ example: '$7', place: { line: 4 } }]);
    const answered = await Promise.all(
      questions[0].corrections.map(({ column }) => readCells(cells, 'value', column)),
    );
    expect(
      answered.map(({ values, questions, warnings }) => [values, questions, warnings.length]),
    ).toEqual([
      [[5, 6, null], [], 1],
      [[null, null, 7], [], 1],
      [[5, 6, 7], [], 0],
    ]);
  });

  test('the unit in the header is the unit of bare numbers', async () => {
    expect((await readCells('2 ¦ 500 g', 'Weight (kg)')).values).toEqual([2, 0.5]);
  });

  test("45.000 follows the file's other habits, and Kundennummer is the id", async () => {
    const table = await read('Kundennummer;Einkommen;Ort\n4711;45.000;A\n4718;950;B');
    expect(listRows(table).slice(1)).toEqual([
      ['4711', 45_000, 'A'],
      ['4718', 950, 'B'],
    ]);
    expect(table.notes).toMatchObject([{ corrections: [{ column: { decimalMark: '.' } }] }]);
    expect(listRows(await read('a,b\nx,45.000\ny,950'))[1]).toEqual(['x', 45]);
  });
});

describe('times, durations and dates', () => {
  test.each([
    [
      'start',
      '07:30 ¦ 5:30 PM ¦ 17h30 ¦ 17.30 Uhr ¦ 12:00:36 ¦ noon',
      'time',
      [7.5, 17.5, 17.5, 17.5, 12.01, 12],
    ],
    ['value', '36:15:00 ¦ 0:30:00 ¦ 1 day, 2:30:00 ¦ PT90M', 'duration', [36.25, 0.5, 26.5, 1.5]],
    ['value', '1h 30m ¦ 45m ¦ 2 Std. 15 Min. ¦ 2 jours', 'duration', [1.5, 0.75, 2.25, 48]],
    ['value', '2 h ¦ 45 min', 'duration', [2, 0.75]],
    ['Wait', '1:30 ¦ 0:15', 'duration', [1.5, 0.25]],
    ['Length', '45:00 ¦ 1:15:00', 'duration', [0.75, 1.25]],
    ['Filing date', '45748 ¦ 45748.5', 'date', [20250401, 20250401.12]],
    ['Amount', '45748 ¦ 45749', 'number', [45748, 45749]],
    ['date of birth', '19.07.50 ¦ 21.09.95 ¦ 13.01.04', 'date', [19500719, 19950921, 20040113]],
    ['DOB', '19.07.25 ¦ 21.09.45', 'date', [19250719, 19450921]],
    ['Hired', '19.07.65 ¦ 21.09.21', 'date', [19650719, 20210921]],
    ['Expiry', '19.07.31 ¦ 21.09.55', 'date', [20310719, 20550921]],
  ])('%s: %s', async (header, cells, type, values) => {
    expect(await readCells(cells, header)).toMatchObject({ type, values, warnings: [] });
  });

  test.each([
    '2025/03/05 4:40:00 PM GMT+2',
    '2025-03-05T20:10:00+05:30',
    'Wed Mar 05 2025 15:40:00 GMT+0100 (Central European Time)',
    'Wed Mar 5 09:40:00 EST 2025',
    '2025/03/05 3:40:00 p. m. CET',
    '5 de marzo de 2025 14:40',
  ])('%s', async (cell) => expect((await readCells(cell)).values).toEqual([20250305.144]));

  test('the century is said, and can be changed', async () => {
    const { notes } = await readCells('19.07.50 ¦ 21.09.55', 'born');
    expect(notes[0].message).toContain('1950 to 1955');
    const { values } = await readCells('19.07.50', 'born', notes[0].corrections[0].column);
    expect(values).toEqual([20500719]);
  });
});

describe('sets', () => {
  test.each([';', ', ', '|', ' / '])('parted by %j', async (separator) => {
    const cells = 'bus+Bike ¦ bike ¦ car+bus ¦ bike+car+bus ¦ '.replaceAll('+', separator);
    expect(await readCells(cells)).toMatchObject({
      type: 'set',
      members: [['bike', 'bus'], ['bike'], ['bus', 'car'], ['bike', 'bus', 'car'], []],
    });
  });

  test.each([
    ['1,3 ¦ 4 ¦ 2,3,5', 'set', 0],
    ['1,3 ¦ 4 ¦ 3,5 ¦ 2,3 ¦ 1,2 ¦ 4,5 ¦ 2,4', 'set', 0],
    ["['a', 'b'] ¦ ['c']", 'set', 0],
    ['1,3 ¦ 3,2 ¦ 2,1 ¦ 3', 'number', 1],
    ['1,5 ¦ 2,5 ¦ 3 ¦ 4,5', 'number', 0],
    ['1,0 ¦ 1,3 ¦ 2,3 ¦ 3,3', 'number', 0],
    ['Paris, France ¦ Lyon, France ¦ Bonn, Germany ¦ Ulm, Germany', 'category', 0],
  ])('%s is read as %s, with %i questions', async (cells, type, length) => {
    expect(await readCells(cells)).toMatchObject({ type, questions: { length } });
  });
});

describe('ordered categories', () => {
  test.each([
    'Low ¦ Medium ¦ High',
    'strongly disagree ¦ disagree ¦ Neither agree nor disagree ¦ agree',
    'niedrig ¦ mittel ¦ sehr hoch',
    'faible ¦ moyen ¦ élevé',
    'S ¦ M ¦ XL',
    'under 18 ¦ 18-24 ¦ 25-64 ¦ 65+',
    '1 - Dull ¦ 2 - So-so ¦ 10 - Fun',
  ])('%s', async (cells) => {
    const order = cells.split(' ¦ ');
    expect(await readTestColumn(order.toReversed())).toMatchObject({ type: 'ordered', order });
  });

  test('an order is given or asked for, and a value outside it is named', async () => {
    const cells = 'hen ¦ Egg ¦ fox';
    expect((await readCells(cells, 'value', { type: 'ordered' })).questions).toHaveLength(1);
    expect(await readCells(cells, 'value', { order: ['egg', 'hen'] })).toMatchObject({
      values: ['hen', 'egg', null],
      warnings: [{ place: { line: 4 } }],
    });
  });
});

test.each([
  ['EMEA ¦ NA ¦ APAC', undefined, ['EMEA', 'NA', 'APAC']],
  ['YES ¦ NA ¦ NO', undefined, ['YES', null, 'NO']],
  ['a ¦ NA', { mergeSpellings: false }, ['a', 'NA']],
  ['a ¦ NA ¦ Refused ¦ ', { missing: ['refused'] }, ['a', 'NA', null, null]],
  ['3 ¦ -99', { missing: ['-99'] }, [3, null]],
])('what is missing in %s with %j', async (cells, options, values) => {
  expect((await readCells(cells, 'value', options)).values).toEqual(values);
});

test('a number that may stand for "no value" is pointed out', async () => {
  const { notes } = await readCells('31 ¦ -99 ¦ 45 ¦ 60');
  expect(notes).toMatchObject([{ corrections: [{ column: { missing: ['-99'] } }] }]);
});

test('a later file is read in the unit, the century and the separator of the first', async () => {
  const first = await read(
    'weight\tborn\ttags\tdate\n2 kg\t19.07.50\ta|b\t45748\n3 kg\t19.07.90\tb|a\t45749\n',
  );
  const columns = first.columns.map((column) =>
    buildColumnSchema(column, { predicate: column.name, role: 'usable', values: column.meanings }),
  );
  const bytes = Buffer.from('weight\tborn\ttags\tdate\n500 g\t19.07.35\tB|c, d\t45750\n$5\t\t\t');
  const [grid] = await readGrids({ name: 'new.tsv', bytes });
  const { table, known } = readTableBySchema(grid, { idColumn: null, columns });
  expect(listRows(table)[1]).toEqual([0.5, 19350719, 'b|c, d', 20250403]);
  expect(known[0].unreadable[0].message).toBe('weight is a number in kg, such as 12.5, not “$5”.');
});

test('counts of days under a vague header stay numbers, and the other reading is offered', async () => {
  expect(await readCells('45748 ¦ 45750', 'filed')).toMatchObject({
    values: [45748, 45750],
    notes: [{ corrections: [{ column: { type: 'date' } }] }],
  });
});

test('a full stop or full-width letters make no new value', async () => {
  expect((await readCells('red ¦ red ¦ red. ¦ ｒｅｄ')).values).toEqual(Array(4).fill('red'));
});
