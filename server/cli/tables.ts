import { InvalidArgumentError, Option, type Command } from 'commander';
import { PrecedentError } from '../errors';
import {
  columnNamed,
  matchColumnName,
  readGrids,
  refuseQuestions,
  buildTable,
} from '../formats/table/read';
import { quoted } from '../formats/table/refusal';
import { COLUMN_TYPES, DATE_ORDERS, DECIMAL_MARKS } from '../model/schema/schema';
import type { ColumnOptions, Grid, Table, TableOptions } from '../formats/table/table';
import { readBytes } from './files';
import { wholeNumber } from './options';
import { warn } from './output';

/** What `addTableOptions` adds to a command's options. */
export interface TableFlags extends Omit<TableOptions, 'columns'> {
  readonly sheet?: string[];
  readonly column?: ColumnOptions[];
}

export function addTableOptions(command: Command): Command {
  const types = COLUMN_TYPES.join(', ');
  return command
    .optionsGroup('Tables (all detected unless given):')
    .option('--encoding <name>', 'such as utf-8 or windows-1250')
    .option('--separator <character>', 'such as ";" or tab', separator)
    .option('--header-line <line>', 'where the header is; 0 for none', wholeNumber())
    .option(
      '--sheet <name>',
      'a sheet to read; may be repeated',
      appended((name) => name),
    )
    .addOption(new Option('--date-order <order>', 'for 03/04/2021').choices(DATE_ORDERS))
    .addOption(new Option('--decimal-mark <mark>', 'for 1,234').choices(DECIMAL_MARKS))
    .option('--column <name=type>', `${types} or exact; may be repeated`, appended(columnType));
}

function appended<T>(parse: (text: string) => T) {
  return (text: string, earlier: T[] = []) => [...earlier, parse(text)];
}

function separator(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (text.length === 1) return text;
  throw new InvalidArgumentError('Give one character, or the word tab.');
}

function columnType(text: string): ColumnOptions {
  const [, name, word] = /^(.+)=([a-z]+)$/s.exec(text) ?? [];
  const type = COLUMN_TYPES.find((known) => known === word);
  if (name && type) return { name, type };
  if (name && word === 'exact') return { name, type: 'category', mergeSpellings: false };
  throw new InvalidArgumentError(
    `Write it as in age=number. Types: ${COLUMN_TYPES.join(', ')}, exact.`,
  );
}

export const toTableOptions = (flags: TableFlags): TableOptions => ({
  ...flags,
  columns: flags.column,
});

/** The cells of the files or the sheets that the user named. */
export async function readGridFiles(paths: readonly string[], flags: TableFlags): Promise<Grid[]> {
  const grids: Grid[] = [];
  for (const name of paths)
    grids.push(...(await readGrids({ name, bytes: readBytes(name) }, toTableOptions(flags))));
  return flags.sheet?.map((name) => sheetNamed(grids, name)) ?? grids;
}

/** The tables in the files that the user named, with their types detected. */
export async function readTableFiles(
  paths: readonly string[],
  flags: TableFlags,
): Promise<Table[]> {
  const grids = await readGridFiles(paths, flags);
  const tables = grids.map((grid) => buildTable(grid, toTableOptions(flags)));
  checkTables(tables, flags);
  return tables;
}

/** Prints the tables' warnings. Refuses an open question, and a `--column` that no table has. */
export function checkTables(tables: readonly Table[], flags: TableFlags): void {
  for (const { name } of flags.column ?? []) {
    columnNamed(tables.find((table) => matchColumnName(table.columns, name)) ?? tables[0]!, name);
  }
  for (const table of tables) {
    refuseQuestions(table, 'Add --date-order day-first or --date-order month-first.');
    warn(table.warnings);
  }
}

function sheetNamed(grids: readonly Grid[], name: string): Grid {
  const grid = grids.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
  if (grid) return grid;
  const names = grids.map((sheet) => quoted(sheet.name)).join(', ');
  throw new PrecedentError(
    'bad-input',
    `There is no sheet ${quoted(name)}. The sheets are ${names}.`,
  );
}
