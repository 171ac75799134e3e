/** A table at each stage of reading: a `Grid` of cells, then columns of `Cells`, then a typed `Table`. */
import type { Place, Problem } from '@/server/errors';
import type { ValueSchema } from '@/server/model/schema/schema';
import type { ReadingNote } from './notes';

export { columnOptions, tableOptions, type ColumnOptions, type TableOptions } from './options';

export interface TableFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A cell whose file states its type, as XLSX and JSON do. No decimal mark or date order applies to it. */
export interface TypedCell {
  readonly type: 'number' | 'date' | 'time' | 'duration';
  /** As facts hold it: a date is YYYYMMDD.hhmmss, and a time or a duration is a number of hours. */
  readonly value: number;
  /** The unit that the cell's number format shows. With `%`, the value of 12% is 0.12. */
  readonly unit?: string;
}

/** A bare number is short for a typed cell of the type `number` that has no unit. */
export type GridCell = string | number | TypedCell;

/** The cells of a file or a sheet, before anything is known about their meaning. */
export interface Grid {
  /** The sheet's name, or the file's without its folder and ending. */
  readonly name: string;
  /** What a message calls it. */
  readonly file: string;
  readonly rows: readonly (readonly GridCell[])[];
  /** The line on which each row starts. */
  readonly lines: readonly number[];
  /** Only for text files. */
  readonly encoding?: string;
  readonly separator?: string;
  /** True for JSON, whose first row is known to be the header and whose other rows are all data. */
  readonly isRecords?: boolean;
  /** For a sheet that is read only when the user asks for it, such as a hidden one: the reason. */
  readonly setAside?: ReadingNote;
  readonly notes?: readonly ReadingNote[];
  readonly warnings?: readonly Problem[];
}

/** Each distinct spelling is kept once, so a column is analysed in the time of its spellings. */
export interface Cells {
  /** Unique in its table: a repeated header gets a number, an empty one a position. */
  readonly name: string;
  /** As written. */
  readonly header: string;
  /** For a header of several rows, the text of each. A user may name the column by any of them. */
  readonly headerParts?: readonly string[];
  /** Counted from 1, in the file. */
  readonly position: number;
  /** What the cells show. That of a typed cell is only for people to read. */
  readonly spellings: readonly string[];
  /** For each spelling, the typed cell behind it. Absent if the column has only text. */
  readonly typed?: readonly (TypedCell | null)[];
  /** How many cells have each spelling. */
  readonly counts: readonly number[];
  /** For each row, the index of its spelling. */
  readonly cells: Int32Array;
}

/** The cells of a column, without how they were read. */
export function pickCells(column: Cells): Cells {
  const { name, header, headerParts, position, spellings, typed, counts, cells } = column;
  return { name, header, headerParts, position, spellings, typed, counts, cells };
}

/** A text, or a number as the facts of its column's type hold it. */
export type CellValue = string | number;

const FORMAT_FIELDS = [
  'type',
  'unit',
  'decimalMark',
  'dateOrder',
  'centuryStart',
  'serialDates',
  'clockUnit',
  'setSeparator',
  'keepsSpellings',
  'missing',
] as const;

/** All that was settled about how a column is read. */
export interface ColumnFormat extends Pick<ValueSchema, (typeof FORMAT_FIELDS)[number]> {
  /** The values of an ordered category, lowest first. */
  readonly order?: readonly string[];
}

/** The format of a column or of a stored column, without anything else. */
export function pickFormat(column: ColumnFormat): ColumnFormat {
  const fields = [...FORMAT_FIELDS, 'order' as const].map((field) => [field, column[field]]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as ColumnFormat;
}

export interface Column extends Cells, ColumnFormat {
  /** What each spelling means; null if the value is missing. A set lists its members in one text. */
  readonly meanings: readonly (CellValue | null)[];
  /** For a set, the members that each spelling names. */
  readonly members?: readonly (readonly string[])[];
  /** The indexes of the spellings that are not missing, but could not be read and so have no meaning. */
  readonly unreadable?: readonly number[];
}

export interface Table extends Omit<Grid, 'rows'> {
  /** 0 if there is no header. */
  readonly headerLine: number;
  readonly headerRows: number;
  readonly rowCount: number;
  /** What the rows are numbered if no column names them, where that is not 1, 2, 3 and so on. */
  readonly numbers?: readonly number[];
  readonly columns: readonly Column[];
  /** Cells that could not be read, and rows that were left out. */
  readonly warnings: readonly Problem[];
  /** What was guessed. Which columns are unused depends on the links too: see `listUnused`. */
  readonly notes: readonly ReadingNote[];
  /** The notes of the kind `question`. */
  readonly questions: readonly ReadingNote[];
}

export function getCellText(column: Cells, row: number): string {
  return column.spellings[column.cells[row]!]!;
}

export function getCellValue(column: Column, row: number): CellValue | null {
  return column.meanings[column.cells[row]!] ?? null;
}

export function locateCell(table: Pick<Grid, 'file' | 'lines'>, column: Cells, row: number): Place {
  return { file: table.file, line: table.lines[row] ?? 1, column: column.position };
}

/** The place of the first cell that has a spelling. */
export function locateSpelling(
  table: Pick<Grid, 'file' | 'lines'>,
  column: Cells,
  spelling: number,
): Place {
  return locateCell(table, column, column.cells.indexOf(spelling));
}
