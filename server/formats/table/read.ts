/** From a grid of cells to a typed table. */
import { formatNumber } from '@/server/counts';
import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import { spellingKey, tidy } from '@/server/model/values/spellings';
import { interpret, type ColumnReading } from './columns';
import { findConventions } from './conventions';
import { readGrids } from './grids';
import { layOut, type TableLayout } from './layout';
import { slugify } from './names';
import type { ColumnNote, ReadingNote } from './notes';
import { quoted } from './refusal';
import { tidyTexts } from './spellings';
import { locateSpelling } from './table';
import type { Cells, Column, Grid, Table, TableFile, TableOptions } from './table';

export { readGrids, readSheets } from './grids';

/** Every table in a CSV, TSV, JSON or XLSX file. */
export async function readTables(file: TableFile, options: TableOptions = {}): Promise<Table[]> {
  return (await readGrids(file, options)).map((grid) => buildTable(grid, options));
}

export function buildTable(grid: Grid, options: TableOptions = {}): Table {
  return typeColumns(grid, layOut(grid, options.headerLine, options.headerRows), options);
}

/** Detects the type of every column, but for those that a schema has `settled` already. */
export function typeColumns(
  grid: Grid,
  layout: TableLayout,
  options: TableOptions,
  settled: ReadonlyMap<Cells, Column> = new Map(),
): Table {
  const { rows: _rows, ...source } = grid;
  const conventions = findConventions(layout.columns, grid.separator);
  const table = { ...source, ...layout, rowCount: layout.lines.length };
  const warnings = [...(grid.warnings ?? []), ...layout.warnings];
  const notes = [...(grid.notes ?? []), ...layout.notes];
  const readings = chooseReadings(layout.columns, options);

  const columns = layout.columns.map((cells, index) => {
    const known = settled.get(cells);
    if (known) return known;
    const isFirst = index === 0 && layout.columns.length > 2;
    const { column, notes: own } = interpret(cells, readings[index]!, conventions, isFirst);
    warnings.push(...warnOfUnreadable(table, column));
    notes.push(...placeNotes(table, column, own));
    return column;
  });
  return { ...table, columns, warnings, ...separateQuestions(notes) };
}

const separateQuestions = (all: readonly ReadingNote[]) => ({
  notes: all.filter(({ kind }) => kind !== 'question'),
  questions: all.filter(({ kind }) => kind === 'question'),
});

/** What the user's options say about each column. Several entries for one column add up. */
export function chooseReadings(columns: readonly Cells[], options: TableOptions): ColumnReading[] {
  const chosen = new Map<Cells | undefined, ColumnReading>();
  for (const own of options.columns ?? []) {
    const cells = matchColumnName(columns, own.name);
    chosen.set(cells, { ...chosen.get(cells), ...own });
  }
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
  const { name, decimalMark, dateOrder, missing } = column;
  const others = reading.type === 'category' ? [] : table.columns;
  const { column: changed, notes } = interpret(
    column,
    { decimalMark, dateOrder, missing: missing && [...missing], ...reading },
    findConventions(others, table.separator),
  );
  return {
    ...table,
    columns: table.columns.map((other) => (other === column ? changed : other)),
    warnings: [
      ...table.warnings.filter(({ message }) => !message.includes(` in ${quoted(name)} `)),
      ...warnOfUnreadable(table, changed),
    ],
    ...separateQuestions([
      ...[...table.notes, ...table.questions].filter((note) => note.column !== name),
      ...placeNotes(table, changed, notes),
    ]),
  };
}

type Source = Pick<Table, 'file' | 'lines'>;

/** Gives each note its column, and the place of the first cell that has its example. */
export function placeNotes(table: Source, column: Cells, notes: readonly ColumnNote[]) {
  return notes.map((note): ReadingNote => {
    const spelling = note.example ? tidyTexts(column).indexOf(tidy(note.example)) : -1;
    const place = spelling < 0 ? undefined : locateSpelling(table, column, spelling);
    return { ...note, column: column.name, place };
  });
}

function warnOfUnreadable(table: Source, column: Column): Problem[] {
  const { type, unit, unreadable: [first, ...others] = [] } = column;
  if (first === undefined) return [];
  const expected =
    type === 'ordered'
      ? 'in its order'
      : `a ${type === 'time' ? 'time of day' : type}${unit ? ` in ${unit}` : ''}`;
  const more = others.length > 0 ? `, like ${formatNumber(others.length)} more in that column` : '';
  const message = `${quoted(column.spellings[first]!)} in ${quoted(column.name)} is not ${expected}, and counts as missing${more}.`;
  return [{ severity: 'warning', message, place: locateSpelling(table, column, first) }];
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
export function matchColumnName<C extends Pick<Cells, 'name' | 'headerParts'>>(
  columns: readonly C[],
  name: string,
): C | undefined {
  const [key, slug] = [spellingKey(name), slugify(name)];
  const findOnly = (test: (column: C) => boolean | undefined) => {
    const [only, another] = columns.filter(test);
    return another ? undefined : only;
  };
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => spellingKey(column.name) === key) ??
    findOnly((column) => slug !== '' && slugify(column.name) === slug) ??
    findOnly(({ headerParts }) => headerParts?.some((part) => spellingKey(part) === key))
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
