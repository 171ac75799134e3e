/**
 * How a revision of an imported source is stored. Rows stand in blocks, and a layout names the columns
 * and says which lines of which blocks are the rows. A new revision adds only the rows that changed.
 */
import { type Content, createContent } from '@/server/workspace/core/content';
import { createRowBlock, parseRowBlock, type StoredRow } from '@/server/workspace/core/row-block';
import type { View } from '@/server/workspace/core/view';
import type { TableChoice } from './choices';
import type { Dataset, StoredTable } from './dataset';
import {
  ColumnBuilder,
  type ColumnHeading,
  describeHeading,
  type StoredCell,
  writeCells,
} from './stored-cells';

/** Erasing a row rewrites its block, so a block ends once it has about this many characters. */
const BLOCK_CHARACTERS = 2_000_000;
/** What a line adds to a row: its salt, brackets and line break. */
const LINE_CHARACTERS = 28;

/** Consecutive lines of one block, which is named by its place in the layout's `blocks`. */
type Run = [block: number, firstLine: number, lines: number];

interface TableLayout extends Pick<StoredTable, 'name' | 'noun' | 'key'> {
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

/** Returns a function that finds a row among those of the earlier table, if it is stored there just as it is. */
function matchRows(table: StoredTable, cells: readonly string[][], was: StoredTable | undefined) {
  if (!was || !findRowPlaces(was) || was.columns.length !== table.columns.length)
    return () => undefined;
  const before = was.columns.map(writeCells);
  let rows: Map<string, number> | undefined;
  return (row: number): number | undefined => {
    const id = table.ids[row]!;
    const old =
      was.ids[row] === id ? row : (rows ??= new Map(was.ids.map((one, at) => [one, at]))).get(id);
    if (old === undefined) return undefined;
    for (let at = 0; at < cells.length; at++) {
      const now = cells[at]![table.columns[at]!.cells[row]!];
      if (now !== before[at]![was.columns[at]!.cells[old]!]) return undefined;
    }
    return old;
  };
}

/** Puts the rows that the earlier table lacks into new blocks, and returns the place of every row. */
function placeRows(table: StoredTable, was: StoredTable | undefined) {
  const cells = table.columns.map(writeCells);
  const findStored = matchRows(table, cells, was);
  const earlier = was && findRowPlaces(was);
  const count = table.ids.length;
  const places: RowPlaces = { blocks: new Array<string>(count), lines: new Array<number>(count) };
  const blocks: Content[] = [];
  let pending = { rows: [] as number[], texts: [] as string[], characters: 0 };
  function closeBlock() {
    const block = createRowBlock(pending.texts);
    blocks.push(block);
    for (const row of pending.rows) places.blocks[row] = block.hash;
    pending = { rows: [], texts: [], characters: 0 };
  }
  let size = 0;
  const items = new Array<string>(cells.length + 1);
  for (let row = 0; row < count; row++) {
    items[0] = JSON.stringify(table.ids[row]);
    let length = LINE_CHARACTERS + items[0].length;
    for (let at = 0; at < cells.length; at++)
      length += 1 + (items[at + 1] = cells[at]![table.columns[at]!.cells[row]!]!).length;
    size += length;
    const old = findStored(row);
    if (old !== undefined) {
      places.blocks[row] = earlier!.blocks[old]!;
      places.lines[row] = earlier!.lines[old]!;
      continue;
    }
    places.lines[row] = pending.texts.push(items.join(',')) - 1;
    pending.rows.push(row);
    if ((pending.characters += length) >= BLOCK_CHARACTERS) closeBlock();
  }
  if (pending.rows.length > 0) closeBlock();
  return { places, blocks, size };
}

/** Of the user's choices, those that `describeDataset` reads. */
function pickSchemaChoices(choices: readonly TableChoice[]): TableChoice[] {
  return choices.flatMap(({ name, columns = [] }) => {
    const picked = columns.flatMap(({ name, omit, type, role, mergeSpellings }) => {
      const said = {
        ...(omit && { omit, type }),
        ...(role === 'protected' && { role }),
        ...(mergeSpellings === false && { mergeSpellings }),
      };
      return Object.keys(said).length > 0 ? [{ name, ...said }] : [];
    });
    return picked.length > 0 ? [{ name, columns: picked }] : [];
  });
}

/**
 * Returns the content of a new revision: its layout, and the blocks with the rows that are not stored yet.
 * `earlier` gives each table's counterpart in the revision before. `size` is about the bytes of all its rows.
 */
export function storeDataset(
  dataset: Dataset,
  choices: readonly TableChoice[],
  earlier: readonly (StoredTable | undefined)[],
) {
  const numbers = new Map<string, number>();
  const placed = dataset.tables.map((table, at) => placeRows(table, earlier[at]));
  const tables = dataset.tables.map(({ name, noun, key, columns }, at): TableLayout => {
    const { blocks, lines } = placed[at]!.places;
    const runs: Run[] = [];
    blocks.forEach((hash, row) => {
      if (!numbers.has(hash)) numbers.set(hash, numbers.size);
      const [block, last] = [numbers.get(hash)!, runs.at(-1)];
      if (last?.[0] === block && last[1] + last[2] === lines[row]) last[2]++;
      else runs.push([block, lines[row]!, 1]);
    });
    return { name, noun, key, columns: columns.map(describeHeading), runs };
  });
  const layout: Layout = {
    version: 2,
    blocks: [...numbers.keys()],
    tables,
    choices: pickSchemaChoices(choices),
  };
  return {
    content: createContent(JSON.stringify(layout)),
    rows: placed.flatMap(({ blocks }) => blocks),
    size: placed.reduce((sum, { size }) => sum + size, 0),
  };
}
