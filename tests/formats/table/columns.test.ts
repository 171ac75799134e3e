import { describe, expect, test } from 'vitest';
import { formatDate } from '@/server/model/values/dates';
import { refuseQuestions } from '@/server/formats/table/read';
import { valueCounts } from '@/server/formats/table/spellings';
import { readTestColumn, read, listRows } from './support';

const upTo = (count: number, cell: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => cell(n));

describe('categories', () => {
  test('spellings merge into the commonest, and the merge is shown', async () => {
    const column = await readTestColumn(['yes ', 'Yes', 'YES', 'Yes', 'no']);
    expect(column.values).toEqual(['Yes', 'Yes', 'Yes', 'Yes', 'no']);
    expect(valueCounts(column)[0]).toEqual({
      value: 'Yes',
      count: 4,
      spellings: ['yes ', 'Yes', 'YES'],
    });
  });

  test('they can be kept apart', async () => {
    const columns = [{ name: 'value', mergeSpellings: false }];
    expect((await readTestColumn(['Aa', 'AA'], { columns })).values).toEqual(['Aa', 'AA']);
  });

  test('empty cells, ? and N/A are missing; a minus and "none" are values', async () => {
    const { values } = await readTestColumn(['', '?', 'N/A', '#N/A', '-', 'none']);
    expect(values).toEqual([null, null, null, null, '-', 'none']);
  });

  test('NA among codes is a value', async () => {
    expect((await readTestColumn(['EU', 'AS', 'SA', 'NA'])).values).toContain('NA');
  });

  test('1, 2 and "more" are categories', async () => {
    expect((await readTestColumn(['1', '2', 'more'])).type).toBe('category');
  });
});

describe('numbers', () => {
  test.each([
    [
      ['1,200.50', '$3', '-4e2', '−5', '(6)', '12%', '-', '?'],
      [1200.5, 3, -400, -5, -6, 0.12, null, null],
    ],
    [
      ['1.200,50 €', '1 000', '0,5', '2.000'],
      [1200.5, 1000, 0.5, 2000],
    ],
    [
      ["1'200.5", '1,23,456', '.5'],
      [1200.5, 123456, 0.5],
    ],
  ])('%j', async (cells, values) => {
    expect(await readTestColumn(cells)).toMatchObject({ type: 'number', values, warnings: [] });
  });

  test('1,234 with nothing to settle it is pointed out, and can be set', async () => {
    const { values, notes } = await readTestColumn(['1,234', '5']);
    expect(values).toEqual([1234, 5]);
    expect(notes[0]).toMatchObject({
      place: { line: 2, column: 2 },
      corrections: [{ column: { decimalMark: ',' } }],
    });
    expect((await readTestColumn(['1,234'], { decimalMark: ',' })).values).toEqual([1.234]);
  });

  test('a slip among many numbers is missing, with a warning at its place', async () => {
    const { type, values, warnings } = await readTestColumn([...upTo(20, (n) => `${n * 3}`), '1O']);
    expect([type, values.at(-1)]).toEqual(['number', null]);
    expect(warnings).toMatchObject([
      { message: expect.stringContaining('"1O"'), place: { line: 22 } },
    ]);
  });
});

describe('ids', () => {
  test('zeros are kept', async () => {
    expect(await readTestColumn(['00140', '00141'])).toMatchObject({
      type: 'id',
      values: ['00140', '00141'],
    });
    expect(await readTestColumn(['00140', '00140', '20100'])).toMatchObject({ type: 'category' });
  });

  test('padded amounts are still amounts', async () => {
    expect((await readTestColumn(['03', '0', '1', '03'])).values).toEqual([3, 0, 1, 3]);
  });

  test.each([
    ['Customer ID', 'id'],
    ['', 'id'],
    ['patient', 'id'],
    ['age', 'number'],
  ])('a first column "%s" that counts the rows is read as %s', async (header, type) => {
    const table = await read([`${header},a,b`, ...upTo(10, (n) => `${n + 1},x,y`)].join('\n'));
    expect(table.columns[0].type).toBe(type);
  });

  test('text that hardly repeats is not a category', async () => {
    expect((await readTestColumn(upTo(20, (n) => `Remark ${n}`))).type).toBe('text');
  });
});

describe('dates', () => {
  test('several spellings give ordered values', async () => {
    const cells = [
      '2021-04-03',
      '3 April 2021',
      'Apr 3rd, 2021',
      '03-Apr-21',
      '3. April 2021',
      '2021年4月3日',
    ];
    expect(await readTestColumn(cells)).toMatchObject({
      type: 'date',
      values: cells.map(() => 20210403),
    });
    const times = await readTestColumn(['2021-04-03 1:05 pm', '2021-04-03T00:30:00+01:00']);
    expect(times.values.map(formatDate)).toEqual(['2021-04-03 13:05:00', '2021-04-02 23:30:00']);
  });

  test('another cell or another column settles the order', async () => {
    expect((await readTestColumn(['03/04/2021', '04/25/2021'])).values).toEqual([
      20210304, 20210425,
    ]);
    expect(listRows(await read('a,b\n03/04/2021,25/04/2021'))[1]).toEqual([20210403, 20210425]);
  });

  test('03/04/2021 with nothing to settle it gets a question', async () => {
    const table = await readTestColumn(['01/01/2021', '03/04/2021']);
    expect(() => refuseQuestions(table, 'Say so.')).toThrow(
      't.csv:3:2: Does "03/04/2021" in "value" have the day or the month first? Say so.',
    );
    const answered = await readTestColumn(['03/04/2021'], { dateOrder: 'month-first' });
    expect(answered).toMatchObject({ values: [20210304], questions: [] });
  });

  test('a day that does not exist is no date', async () => {
    expect((await readTestColumn(['2021-02-30'])).type).toBe('category');
  });
});
