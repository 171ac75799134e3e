import { z } from 'zod';
import type { Place, Problem } from '@/server/errors';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  type DateOrder,
  type DecimalMark,
} from '@/server/model/schema/schema';

/** Rules never look at an `id` or at free `text`. Ids join tables. */
export const COLUMN_TYPES = ['id', 'category', 'number', 'date', 'text'] as const;
export type DetectedColumnType = (typeof COLUMN_TYPES)[number];

export { DATE_ORDERS, DECIMAL_MARKS, type DateOrder, type DecimalMark };

export const columnOptions = z.object({
  name: z.string(),
  type: z.enum(COLUMN_TYPES).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  /** False keeps `Aa` and `AA` apart. */
  mergeSpellings: z.boolean().optional(),
});
export type ColumnOptions = z.infer<typeof columnOptions>;

/** A user's corrections. Whatever is left out is detected. */
export const tableOptions = z.object({
  encoding: z.string().max(40).optional(),
  separator: z.string().length(1).optional(),
  /** The line or row that holds the header; 0 if there is none. */
  headerLine: z.number().int().min(0).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  columns: z.array(columnOptions).optional(),
});
export type TableOptions = z.infer<typeof tableOptions>;

export interface TableFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The cells of a file or a sheet, before anything is known about their meaning. */
export interface Grid {
  /** The sheet's name, or the file's without its folder and ending. */
  readonly name: string;
  /** What a message calls it. */
  readonly file: string;
  readonly rows: readonly (readonly string[])[];
  /** The line on which each row starts. */
  readonly lines: readonly number[];
  /** Only for text files. */
  readonly encoding?: string;
  readonly separator?: string;
}

/** Each distinct spelling is kept once, so a column is analysed in the time of its spellings. */
export interface Cells {
  /** Unique in its table: a repeated header gets a number, an empty one a position. */
  readonly name: string;
  /** As written. */
  readonly header: string;
  /** Counted from 1, in the file. */
  readonly position: number;
  readonly spellings: readonly string[];
  /** How many cells have each spelling. */
  readonly counts: readonly number[];
  /** For each row, the index of its spelling. */
  readonly cells: Int32Array;
}

/** A date is the number YYYYMMDD.hhmmss, which sorts as the date does and can still be read. */
export type CellValue = string | number;

export interface Column extends Cells {
  readonly type: DetectedColumnType;
  /** What each spelling means; null if the value is missing. */
  readonly meanings: readonly (CellValue | null)[];
  /** True for categories whose spellings are not merged, so that `Aa` and `AA` differ. */
  readonly keepsSpellings?: boolean;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
}

/** Something that the file does not settle. The table must not be used until it is answered. */
export interface ColumnQuestion {
  readonly column: string;
  readonly example: string;
  readonly place: Place;
}

export interface Table extends Omit<Grid, 'rows'> {
  /** 0 if there is no header. */
  readonly headerLine: number;
  readonly rowCount: number;
  readonly columns: readonly Column[];
  readonly warnings: readonly Problem[];
  /** Columns of dates such as 03/04/2021, whose order is unknown. */
  readonly questions: readonly ColumnQuestion[];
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
