/** Stored tables as the reader would give them, for a change that brings no file for them. */
import { matchColumnName, reinterpret } from '@/server/formats/table/read';
import { presentTexts } from '@/server/formats/table/spellings';
import type { Column, Table } from '@/server/formats/table/table';
import { chooseFormat, type ColumnChoice } from '@/server/workspace/data/tables/choices';
import type { StoredColumn, StoredTable } from '@/server/workspace/data/tables/dataset';

export function countSpellings(cells: Iterable<number>, spellings: number): number[] {
  const counts = new Array<number>(spellings).fill(0);
  for (const at of cells) counts[at]!++;
  return counts;
}

export function restoreColumn(stored: StoredColumn, index: number): Column {
  const { values, link, predicate: _predicate, ...rest } = stored;
  const counts = countSpellings(stored.cells, stored.spellings.length);
  const cells = { ...rest, position: index + 1, cells: Int32Array.from(stored.cells), counts };
  // The values of a link have the other table's prefix, which joining puts there again.
  return { ...cells, meanings: link === undefined ? values : presentTexts(cells) };
}

/** Each column keeps its values, unless `changes` say that it is to be read in another way. */
export function restoreTable(stored: StoredTable, changes: readonly ColumnChoice[] = []): Table {
  let table: Table = {
    name: stored.name,
    file: stored.name,
    lines: stored.ids.map((_, row) => row + 2),
    // Erased rows leave gaps in the numbers, and the rows after them must keep their ids.
    numbers: stored.key === null ? stored.ids.map((id) => Number(/\d+$/.exec(id))) : undefined,
    headerLine: 1,
    headerRows: 1,
    rowCount: stored.ids.length,
    columns: stored.columns.map(restoreColumn),
    warnings: [],
    notes: [],
    questions: [],
  };
  for (const { name, omit, role: _role, ...reading } of changes) {
    const column = matchColumnName(table.columns, name);
    if (!column || omit) continue;
    const was = chooseFormat(column);
    const isNew = ([option, value]: [string, unknown]) =>
      value !== undefined &&
      JSON.stringify(value) !== JSON.stringify(was[option as keyof typeof was]);
    if (!Object.entries(reading).some(isNew)) continue;
    const keepsType = (reading.type ?? was.type) === was.type;
    const kept = keepsType ? was : { missing: was.missing };
    table = reinterpret(table, column, { ...kept, ...reading });
  }
  return table;
}
