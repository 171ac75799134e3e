import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { interpret, type Conventions, type ColumnReading } from './columns';
import { readCsv } from './csv';
import { dateEvidence } from '@/server/model/values/dates';
import { layOut, type TableLayout } from './layout';
import type { ReadingNote } from './notes';
import { slugify } from './names';
import { numberEvidence } from '@/server/model/values/numbers';
import { count, megabytes, quoted, tooLarge } from './refusal';
import { isNoQuantity, spellingKey, tidy } from '@/server/model/values/spellings';
import { presentTexts } from './spellings';
import {
  locateCell,
  type Cells,
  type Column,
  type Grid,
  type Table,
  type TableFile,
  type TableOptions,
} from './table';
import { isWorkbook, readXlsx } from './xlsx';

/** Enough spellings of a column to learn how the table writes numbers and dates. */
const SAMPLE_SPELLINGS = 1000;

/** As `readGrids`, but also with the sheets that are `setAside`, for a user to choose among. */
export const readSheets = readGrids;

/** The sheets of a workbook that have any content, or the one grid of a text file. */
export async function readGrids(file: TableFile, options: TableOptions = {}): Promise<Grid[]> {
  if (file.bytes.length > LIMITS.tableBytes) {
    throw tooLarge(file.name, megabytes(file.bytes.length), megabytes(LIMITS.tableBytes));
  }
  if (!isWorkbook(file)) return [readCsv(file, options)];
  const sheets = await readXlsx(file);
  const used = sheets.filter((sheet) => sheet.rows.length > 1);
  if (sheets.length === 0) throw new PrecedentError('bad-input', `${file.name} has no sheets.`);
  return used.length > 0 ? used : sheets.slice(0, 1);
}

/** Every table in a CSV, TSV or XLSX file. */
export async function readTables(file: TableFile, options: TableOptions = {}): Promise<Table[]> {
  return (await readGrids(file, options)).map((grid) => buildTable(grid, options));
}

export function buildTable(grid: Grid, options: TableOptions = {}): Table {
  return typeColumns(grid, layOut(grid, options.headerLine), options);
}

/** Detects the type of every column, but for those that a schema has `settled` already. */
export function typeColumns(
  grid: Grid,
  layout: TableLayout,
  options: TableOptions,
  settled: ReadonlyMap<Cells, Column> = new Map(),
): Table {
  const { rows: _rows, ...source } = grid;
  const conventions = conventionsOf(layout.columns, grid.separator);
  const table = { ...source, ...layout, rowCount: layout.lines.length };
  const warnings = [...layout.warnings];
  const questions: ReadingNote[] = [];
  const readings = chooseReadings(layout.columns, options);

  const columns = layout.columns.map((cells, index) => {
    const reading = readings[index]!;
    const isFirst = index === 0 && layout.columns.length > 2;
    const column = settled.get(cells) ?? interpret(cells, reading, conventions, isFirst);
    if (!settled.has(cells)) warnings.push(...warningsAbout(table, column, reading));
    questions.push(...questionsAbout(table, column));
    return column;
  });
  return { ...table, columns, warnings, notes: [], questions };
}

/** What the user's options say about each column. */
export function chooseReadings(columns: readonly Cells[], options: TableOptions): ColumnReading[] {
  const chosen = new Map(options.columns?.map((own) => [matchColumnName(columns, own.name), own]));
  return columns.map((cells) => {
    const own = chosen.get(cells);
    return {
      ...own,
      dateOrder: own?.dateOrder ?? options.dateOrder,
      decimalMark: own?.decimalMark ?? options.decimalMark,
    };
  });
}

/** The table with one column read in another way. */
export function reinterpret(table: Table, column: Column, reading: ColumnReading): Table {
  const { decimalMark, dateOrder } = column;
  const others = reading.type === 'category' ? [] : table.columns;
  const conventions = conventionsOf(others, table.separator);
  const changed = interpret(column, { decimalMark, dateOrder, ...reading }, conventions);
  return {
    ...table,
    columns: table.columns.map((other) => (other === column ? changed : other)),
    warnings: [
      ...table.warnings.filter(({ message }) => !message.includes(` in ${quoted(column.name)} `)),
      ...warningsAbout(table, changed, reading),
    ],
    questions: [
      ...table.questions.filter((question) => question.column !== column.name),
      ...questionsAbout(table, changed),
    ],
  };
}

function conventionsOf(columns: readonly Cells[], separator: string | undefined): Conventions {
  const texts = columns.flatMap(({ spellings }) => spellings.slice(0, SAMPLE_SPELLINGS).map(tidy));
  const { mark, ambiguous } = numberEvidence(texts);
  // Semicolons are used where the comma is the decimal mark.
  const likely = separator === ';' && ambiguous?.includes(',') ? ',' : '.';
  // The cells of a workbook that hold numbers always arrive with a point.
  const decimalMark = separator === undefined ? '.' : (mark ?? likely);
  return { decimalMark, dateOrder: dateEvidence(texts).order };
}

type Source = Pick<Table, 'file' | 'lines'>;

function firstPlace(table: Source, column: Column, text: string) {
  const spelling = column.spellings.findIndex((written) => tidy(written) === text);
  return locateCell(table, column, column.cells.indexOf(spelling));
}

function warningsAbout(table: Source, column: Column, reading: ColumnReading): Problem[] {
  if (column.type !== 'number' && column.type !== 'date') return [];
  const warning = (text: string, message: string): Problem => ({
    severity: 'warning',
    message: `${quoted(text)} in ${quoted(column.name)} ${message}`,
    place: firstPlace(table, column, text),
  });
  const texts = presentTexts(column);
  const warnings: Problem[] = [];
  const [unread, ...others] = texts.filter(
    (text, index): text is string =>
      text !== null && column.meanings[index] === null && !isNoQuantity(text),
  );
  if (unread !== undefined) {
    const more = others.length > 0 ? `, like ${count(others.length)} more in that column` : '';
    warnings.push(warning(unread, `is not a ${column.type}, and counts as missing${more}.`));
  }
  if (column.type === 'number' && !reading.decimalMark) {
    const { mark, ambiguous } = numberEvidence(texts.filter((text) => text !== null));
    if (ambiguous && !mark && (column.decimalMark === ',' || ambiguous.includes(','))) {
      const value = column.meanings[texts.indexOf(ambiguous)];
      warnings.push(warning(ambiguous, `is read as ${value}. If not, set the decimal mark.`));
    }
  }
  return warnings;
}

function questionsAbout(table: Source, column: Column): ReadingNote[] {
  if (column.type !== 'date' || column.dateOrder) return [];
  const example = dateEvidence(column.spellings.map(tidy)).ambiguous;
  if (example === undefined) return [];
  const message = `Does ${quoted(example)} in ${quoted(column.name)} have the day or the month first?`;
  const corrections = [
    { label: 'Read the day first', column: { dateOrder: 'day-first' } },
    { label: 'Read the month first', column: { dateOrder: 'month-first' } },
  ] as const;
  return [
    {
      kind: 'question',
      column: column.name,
      message,
      example,
      place: firstPlace(table, column, example),
      corrections,
    },
  ];
}

/** Refuses a table that has open questions. `howToAnswer` names the option or the control. */
export function refuseQuestions(table: Table, howToAnswer: string): void {
  refuseErrors(
    table.questions.map(({ message, place }) => ({
      severity: 'error',
      message: `${message} ${howToAnswer}`,
      place,
    })),
  );
}

/** The column that a user means, however they spell its name. */
export function matchColumnName<C extends Pick<Cells, 'name'>>(
  columns: readonly C[],
  name: string,
): C | undefined {
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => spellingKey(column.name) === spellingKey(name)) ??
    columns.find((column) => slugify(name) !== '' && slugify(column.name) === slugify(name))
  );
}

export function columnNamed(table: Table, name: string): Column {
  const column = matchColumnName(table.columns, name);
  if (column) return column;
  const names = table.columns.slice(0, 30).map((other) => quoted(other.name));
  throw new PrecedentError(
    'bad-input',
    `${table.file} has no column ${quoted(name)}. Its columns are ${names.join(', ')}.`,
  );
}
