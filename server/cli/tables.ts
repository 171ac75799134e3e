/** Reads the tables that a command names, and reports what the reader says about them. */
import { formatProblem, PrecedentError, refuseErrors } from '../errors';
import type { ReadingNote } from '../formats/table/notes';
import { buildTable, columnNamed, matchColumnName } from '../formats/table/read';
import { readGrids, readSheets } from '../formats/table/read';
import { quoted } from '../formats/table/refusal';
import type { Grid, Table } from '../formats/table/table';
import { readBytes } from './files';
import { say } from './output';
import { explainNote, toTableOptions, type TableFlags } from './table-flags';

export { addTableOptions, type TableFlags } from './table-flags';

/** The cells of the files or the sheets that the user named. */
export async function readGridFiles(paths: readonly string[], flags: TableFlags): Promise<Grid[]> {
  const read = flags.sheet ? readSheets : readGrids;
  const grids: Grid[] = [];
  for (const name of paths)
    grids.push(...(await read({ name, bytes: readBytes(name) }, toTableOptions(flags))));
  return flags.sheet?.map((name) => findSheet(grids, name)) ?? grids;
}

/** The tables in the files that the user named, with their types detected. */
export async function readTableFiles(
  paths: readonly string[],
  flags: TableFlags,
): Promise<Table[]> {
  const grids = await readGridFiles(paths, flags);
  const tables = grids.map((grid) => buildTable(grid, toTableOptions(flags)));
  refuseUnknownColumns(tables, flags);
  return tables;
}

/** Refuses a flag about a column that no table has. */
export function refuseUnknownColumns(tables: readonly Table[], flags: TableFlags): void {
  for (const { name } of toTableOptions(flags).columns ?? []) {
    columnNamed(tables.find((table) => matchColumnName(table.columns, name)) ?? tables[0]!, name);
  }
}

/** Refuses if a note is a question. Otherwise prints each note with the flags that change it. */
export function reportNotes(notes: readonly ReadingNote[]): void {
  const explain = (note: ReadingNote) =>
    ({ severity: 'error', message: explainNote(note), place: note.place }) as const;
  refuseErrors(notes.filter(({ kind }) => kind === 'question').map(explain));
  for (const note of notes)
    say(`${note.kind === 'caution' ? 'warning' : 'note'}: ${formatProblem(explain(note))}`);
}

export function findSheet(grids: readonly Grid[], name: string): Grid {
  const grid = grids.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
  if (grid) return grid;
  const names = grids.map((sheet) => quoted(sheet.name)).join(', ');
  throw new PrecedentError(
    'bad-input',
    `There is no sheet ${quoted(name)}. The sheets are ${names}.`,
  );
}
