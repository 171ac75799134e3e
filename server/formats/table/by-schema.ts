/** Reads a later table as an earlier one was read, so that nothing about it is guessed afresh. */
import { formatNumber } from '@/server/counts';
import { refuseErrors, type Problem } from '@/server/errors';
import type { Term } from '@/server/logic/term';
import type { ColumnSchema, TableSchema } from '@/server/model/schema/schema';
import { layOut } from './layout';
import { matchHeaders } from './match-headers';
import { chooseNotations } from './notation';
import { chooseReadings, typeColumns } from './read';
import { readKnownColumn } from './known-column';
import {
  locateCell,
  type Cells,
  type Column,
  type Grid,
  type Table,
  type TableOptions,
} from './table';

/** A column of the file that the schema knows. */
export interface KnownColumn {
  readonly schema: ColumnSchema;
  readonly column: Column;
  /** For each spelling, the value of each fact that it states: none if it is missing or unreadable. */
  readonly values: readonly (readonly Term[])[];
  /** One error for each spelling that cannot be read, at the first line that has it. */
  readonly unreadable: readonly Problem[];
}

export interface SchemaReading {
  /** All the file's columns. The types of those that the schema lacks are detected. */
  readonly table: Table;
  /** The column with the header of the schema's id column, if the file has it. */
  readonly idColumn?: Column;
  /** In the order of the schema. */
  readonly known: readonly KnownColumn[];
  /** The schema's columns that the file lacks, but for those that were left out. */
  readonly absent: readonly ColumnSchema[];
  /** The file's columns that the schema lacks. */
  readonly extra: readonly Column[];
}

const MOST_ERRORS_LISTED = 10;

/**
 * Finds the schema's columns in a file by their headers, and reads each by its type and its known
 * spellings. What a user states in `options` comes before the schema. Nothing is refused here that
 * a caller may not need: see `refuseUnreadable` and `absent`.
 */
export function readTableBySchema(
  grid: Grid,
  schema: Pick<TableSchema, 'idColumn' | 'columns'>,
  options: TableOptions = {},
): SchemaReading {
  const layout = layOut(grid, options.headerLine, options.headerRows);
  const readings = chooseReadings(layout.columns, options);
  const { idColumn, matches } = matchHeaders(layout.columns, schema);
  const source = { file: grid.file, lines: layout.lines };
  const stated = matches.map(({ cells, schema: own }) => {
    const reading = readings[layout.columns.indexOf(cells)]!;
    return { cells, schema: own, reading };
  });
  const { formats, warnings, questions } = chooseNotations(grid, source, stated);

  const known = stated.map(({ cells, schema: own }, index): KnownColumn => {
    const { column, values, refusals } = readKnownColumn(cells, formats[index]!);
    return { schema: own, column, values, unreadable: placeRefusals(source, cells, refusals) };
  });
  const settled = new Map(stated.map(({ cells }, index) => [cells, known[index]!.column]));
  const ids = idColumn && readKnownColumn(idColumn, { header: idColumn.name, type: 'id' }).column;
  if (ids) settled.set(idColumn, ids);

  const table = typeColumns(grid, layout, options, settled);
  const found = new Set(matches.map((match) => match.schema));
  return {
    table: {
      ...table,
      warnings: [...table.warnings, ...warnings],
      questions: [...table.questions, ...questions],
    },
    idColumn: ids,
    known,
    absent: schema.columns.filter((column) => !found.has(column) && column.role !== 'left-out'),
    extra: table.columns.filter((_, index) => !settled.has(layout.columns[index]!)),
  };
}

function placeRefusals(
  source: Pick<Table, 'file' | 'lines'>,
  column: Cells,
  refusals: ReadonlyMap<number, string>,
): Problem[] {
  const waiting = new Map(refusals);
  const problems: Problem[] = [];
  for (let row = 0; waiting.size > 0 && row < column.cells.length; row++) {
    const message = waiting.get(column.cells[row]!);
    if (message === undefined) continue;
    waiting.delete(column.cells[row]!);
    problems.push({ severity: 'error', message, place: locateCell(source, column, row) });
  }
  return problems;
}

/** The values of the facts that one row states in a column. */
export const getRowValues = ({ column, values }: KnownColumn, row: number): readonly Term[] =>
  values[column.cells[row]!]!;

/** Refuses a file if one of these columns has a value that cannot be read, and names the first lines. */
export function refuseUnreadable(columns: readonly KnownColumn[]): void {
  const all = columns
    .flatMap(({ unreadable }) => unreadable)
    .sort((one, other) => one.place!.line - other.place!.line);
  const listed = all.slice(0, MOST_ERRORS_LISTED);
  const more = all.length - listed.length;
  if (more > 0)
    listed.push({
      severity: 'error',
      message: `Other values that cannot be read: ${formatNumber(more)}.`,
    });
  refuseErrors(listed);
}

/** For callers that go on without an unreadable value: one warning for each column that has any. */
export function reportUnreadable(columns: readonly KnownColumn[]): Problem[] {
  return columns.flatMap(({ unreadable: [first, ...others] }) => {
    if (!first) return [];
    const more =
      others.length > 0 ? `, like ${formatNumber(others.length)} more in that column` : '';
    return {
      ...first,
      severity: 'warning',
      message: `${first.message} It counts as missing${more}.`,
    };
  });
}
