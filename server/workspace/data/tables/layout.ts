/**
 * How a revision of an imported source is stored. Rows stand in blocks, and a layout names the columns
 * and says which lines of which blocks are the rows. A new revision adds only the rows that changed.
 */
import { parseRowBlock, type StoredRow } from '@/server/workspace/core/row-block';
import type { View } from '@/server/workspace/core/view';
import type { TableChoice } from './choices';
import type { Dataset, StoredTable } from './dataset';
import { appendCells, ColumnBuilder, type ColumnHeading, type StoredCell } from './stored-cells';

/** Consecutive lines of one block, which is named by its place in the layout's `blocks`. */
export type Run = [block: number, firstLine: number, lines: number];

export interface TableLayout extends Pick<StoredTable, 'name' | 'noun' | 'key'> {
  readonly columns: readonly ColumnHeading[];
  readonly runs: readonly Run[];
}

export interface Layout {
  readonly version: 2;
  readonly blocks: readonly string[];
  readonly tables: readonly TableLayout[];
  /** What the schema needs beside the rows, so that it can be worked out again after an erasure. */
  readonly choices: readonly TableChoice[];
}

/** For each row of a table, the hash of its block and its line there. */
export interface RowPlaces {
  readonly blocks: string[];
  readonly lines: number[];
}

const placesByTable = new WeakMap<StoredTable, RowPlaces>();

/** Undefined for a table that was not read from a layout. */
export const findRowPlaces = (table: StoredTable) => placesByTable.get(table);

/** Reads the tables of a layout, without the rows that have been erased. `size` counts stored bytes. */
export async function readLayout(view: View, layout: Layout) {
  const used = new Set(layout.tables.flatMap(({ runs }) => runs.map(([block]) => block)));
  const stored = await Promise.all(
    layout.blocks.map(async (hash, at) => (used.has(at) ? view.content(hash) : undefined)),
  );
  const tables = layout.tables.map(({ columns, runs, ...named }): StoredTable => {
    const builders = columns.map((heading) => new ColumnBuilder(heading));
    const ids: string[] = [];
    const places: RowPlaces = { blocks: [], lines: [] };
    const lastRuns = new Map(runs.map(([block], at) => [block, at]));
    const parsed = new Map<number, StoredRow[]>();
    runs.forEach(([block, first, count], run) => {
      const rows = parsed.get(block) ?? parseRowBlock(stored[block]!);
      // Parsed rows take several times the room of columns, so a block is dropped after its last run.
      if (lastRuns.get(block) === run) parsed.delete(block);
      else parsed.set(block, rows);
      for (let line = first; line < first + count; line++) {
        const row = rows[line];
        if (!row) continue;
        ids.push(row[1] as string);
        places.blocks.push(layout.blocks[block]!);
        places.lines.push(line);
        for (let at = 0; at < builders.length; at++) builders[at]!.add(row[at + 2] as StoredCell);
      }
    });
    const table = { ...named, ids, columns: builders.map((builder) => builder.build()) };
    placesByTable.set(table, places);
    return table;
  });
  const dataset: Dataset = { version: 1, tables, choices: layout.choices };
  return { dataset, size: stored.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 1) };
}

/** A dataset with the layout that it was read from, and the bytes that this took. */
export interface ReadLayout {
  readonly dataset: Dataset;
  readonly layout?: Layout;
  readonly size: number;
}

/** If a layout only adds rows at the ends of another's tables, returns a layout of just those rows. */
function findAddedRows(layout: Layout, earlier: Layout): Layout | undefined {
  const describe = ({ blocks, tables }: Layout) =>
    JSON.stringify(
      tables.map(({ runs, ...table }, at) => [
        table,
        runs
          .slice(0, earlier.tables[at]?.runs.length)
          .map(([block, ...lines]) => [blocks[block], lines]),
      ]),
    );
  if (describe(layout) !== describe(earlier)) return undefined;
  const tables = layout.tables.map((table, at) => ({
    ...table,
    runs: table.runs.slice(earlier.tables[at]!.runs.length),
  }));
  return { ...layout, tables };
}

/** Gives the same as `readLayout`, but reads only the added rows if one of `known` has all the others. */
export async function extendLayout(
  view: View,
  layout: Layout,
  known: readonly ReadLayout[],
): Promise<ReadLayout> {
  for (const earlier of known) {
    const rest = earlier.layout && findAddedRows(layout, earlier.layout);
    if (!rest) continue;
    const added = await readLayout(view, rest);
    const tables = added.dataset.tables.map((more, at) => {
      const was = earlier.dataset.tables[at]!;
      const columns = was.columns.map((column, index) => appendCells(column, more.columns[index]!));
      const table = { ...was, ids: was.ids.concat(more.ids), columns };
      const [before, after] = [findRowPlaces(was)!, findRowPlaces(more)!];
      placesByTable.set(table, {
        blocks: before.blocks.concat(after.blocks),
        lines: before.lines.concat(after.lines),
      });
      return table;
    });
    return { dataset: { ...added.dataset, tables }, layout, size: earlier.size + added.size };
  }
  return { ...(await readLayout(view, layout)), layout };
}
