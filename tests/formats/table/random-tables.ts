/** Random typed tables, and how spreadsheets in several countries would save them. */
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { zipWorkbook } from './workbooks';

const pad = (number) => String(number).padStart(2, '0');

const LOCALES = [
  { tag: 'en-US', separator: ',', writeDay: (y, m, d) => `${m}/${d}/${y}`, hasPm: true },
  { tag: 'en-GB', separator: ',', writeDay: (y, m, d) => `${pad(d)}/${pad(m)}/${y}` },
  { tag: 'en-IN', separator: '\t', writeDay: (y, m, d) => `${pad(d)}-${pad(m)}-${y}` },
  { tag: 'de-DE', separator: ';', writeDay: (y, m, d) => `${pad(d)}.${pad(m)}.${y}` },
  { tag: 'de-CH', separator: ';', writeDay: (y, m, d) => `${d}.${m}.${y}` },
  { tag: 'fr-FR', separator: ';', writeDay: (y, m, d) => `${pad(d)}/${pad(m)}/${y}` },
  { tag: 'pt-BR', separator: ';', writeDay: (y, m, d) => `${pad(d)}/${pad(m)}/${y}` },
  { tag: 'sv-SE', separator: '\t', writeDay: (y, m, d) => `${y}-${pad(m)}-${pad(d)}` },
  { tag: 'ja-JP', separator: ',', writeDay: (y, m, d) => `${y}年${m}月${d}日` },
];

const cents = fc.integer({ min: -900_000_000, max: 900_000_000 }).map((count) => count / 100);
const writeNumber = (value, { tag }, options = {}) => value.toLocaleString(tag, options);
const splitDay = (value) => [
  Math.floor(value / 10_000),
  Math.floor(value / 100) % 100,
  value % 100,
];
const splitSeconds = (hours) => {
  const seconds = Math.round(hours * 3600);
  return [Math.floor(seconds / 3600), pad(Math.floor(seconds / 60) % 60), pad(seconds % 60)];
};
const hoursBelow = (limit) => fc.nat(limit * 3600 - 1).map((seconds) => seconds / 3600);

/**
 * Each kind has `first` values that settle its notation, as 25 April settles the order of a date.
 * Without them a file could be ambiguous, and the reader would rightly ask.
 */
const KINDS = [
  {
    name: 'Count',
    type: 'number',
    first: [12.5, 3, 40],
    value: cents,
    text: writeNumber,
    cell: (value) => value,
  },
  {
    name: 'Fee',
    type: 'number',
    first: [12.5, 3, 40],
    value: cents,
    text: (value, locale) => writeNumber(value, locale, { style: 'currency', currency: 'EUR' }),
    cell: (value) => ({ value, format: '#,##0.00 [$€-407]' }),
  },
  {
    name: 'Weight',
    type: 'number',
    first: [12.5, 3, 40],
    value: fc.nat(9_000_000).map((grams) => grams / 1000),
    text: (value, locale) => `${writeNumber(value, locale)} kg`,
    cell: (value) => ({ value, format: '0.000 "kg"' }),
  },
  {
    name: 'Share',
    type: 'number',
    first: [0.125, 0.5, 1],
    value: fc.nat(1000).map((count) => count / 1000),
    text: (value, locale) =>
      writeNumber(value, locale, { style: 'percent', maximumFractionDigits: 1 }),
    cell: (value) => ({ value, format: '0.0%' }),
  },
  {
    name: 'Filed',
    type: 'date',
    first: [20210425, 20210304, 19991231],
    value: fc
      .tuple(
        fc.integer({ min: 1910, max: 2090 }),
        fc.integer({ min: 1, max: 12 }),
        fc.integer({ min: 1, max: 28 }),
      )
      .map(([year, month, day]) => year * 10_000 + month * 100 + day),
    text: (value, { writeDay }) => writeDay(...splitDay(value)),
    cell(value, from1904) {
      const [year, month, day] = splitDay(value);
      const days = Date.UTC(year, month - 1, day) / 86_400_000 + (from1904 ? 24_107 : 25_569);
      return { value: days, format: 'dd/mm/yyyy' };
    },
  },
  {
    name: 'Start',
    type: 'time',
    first: [17.5, 0, 12],
    value: hoursBelow(24),
    text(value, { hasPm }) {
      const [hours, ...rest] = splitSeconds(value);
      if (!hasPm) return [pad(hours), ...rest].join(':');
      return `${[hours % 12 || 12, ...rest].join(':')} ${hours < 12 ? 'AM' : 'PM'}`;
    },
    cell: (value) => ({ value: value / 24, format: 'hh:mm:ss' }),
  },
  {
    name: 'Open for',
    type: 'duration',
    first: [26, 2, 0.5],
    value: hoursBelow(400),
    text: (value) => splitSeconds(value).join(':'),
    cell: (value) => ({ value: value / 24, format: '[h]:mm:ss' }),
  },
  {
    name: 'Town',
    type: 'category',
    first: ['Köln', 'Köln', 'Köln'],
    value: fc.constantFrom('Köln', 'São Paulo', '東京', 'St "Ives"', "O'Neil"),
  },
  {
    name: 'Risk',
    type: 'ordered',
    first: ['high', 'low', 'medium'],
    value: fc.constantFrom('low', 'medium', 'high'),
  },
  {
    name: 'Modes',
    type: 'set',
    first: [
      ['bike', 'bus'],
      ['bus', 'car'],
      ['bike', 'bus', 'car'],
    ],
    value: fc.subarray(['bike', 'bus', 'car'], { minLength: 1 }),
    text: (members, { separator }) => members.join(separator === ';' ? ', ' : ';'),
    cell: (members) => members.join('; '),
  },
];

/** Columns of `{ name, type, values }`, the first of which holds ids. A missing value is null. */
export const randomTable = fc
  .tuple(fc.shuffledSubarray(KINDS, { minLength: 1 }), fc.nat(12))
  .chain(([kinds, length]) =>
    fc.tuple(
      fc.constant({
        name: 'id',
        type: 'id',
        values: Array.from({ length: length + 3 }, (_, row) => `c${row}`),
      }),
      ...kinds.map((kind) =>
        fc
          .array(fc.option(kind.value), { minLength: length, maxLength: length })
          .map((more) => ({ ...kind, values: [...kind.first, ...more] })),
      ),
    ),
  );

export const randomLocale = fc.constantFrom(...LOCALES);

const writeRows = (columns, write) => [
  columns.map(({ name }) => name),
  ...columns[0].values.map((_, row) =>
    columns.map((column) => (column.values[row] === null ? '' : write(column, column.values[row]))),
  ),
];

export function saveAsCsv(columns, locale) {
  const rows = writeRows(columns, ({ text = String }, value) => text(value, locale));
  return Buffer.from(stringify(rows, { delimiter: locale.separator }));
}

export function saveAsXlsx(columns, from1904 = false) {
  const rows = writeRows(columns, ({ cell = String }, value) => cell(value, from1904));
  return zipWorkbook([{ rows }], { date1904: String(from1904) });
}

/** The name, the type and the values of each column, of a random table or of one that was read. */
export const listValues = (columns) =>
  columns.map(({ name, type, values, cells, meanings, members }) => ({
    name,
    type,
    values:
      values ??
      Array.from(cells, (at) => (meanings[at] === null ? null : (members ?? meanings)[at])),
  }));
