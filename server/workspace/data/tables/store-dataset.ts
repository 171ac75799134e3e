/** Stores a revision of an imported source as a layout, with blocks for only the rows that are new. */
import { type Content, createContent } from '@/server/workspace/core/content';
import { createRowBlock } from '@/server/workspace/core/row-block';
import type { TableChoice } from './choices';
import type { Dataset, StoredTable } from './dataset';
import { findRowPlaces, type Layout, type RowPlaces, type Run, type TableLayout } from './layout';
import { findRow } from './related';
import { compareCells, createCellWriter, describeHeading } from './stored-cells';

/** Erasing a row rewrites its block, so a block ends once it has about this many characters. */
const BLOCK_CHARACTERS = 2_000_000;
/** About what a line adds to a row, with its salt and its id, and what it adds to each cell. */
const [LINE_CHARACTERS, CELL_CHARACTERS] = [40, 4];

/** For each row, the row of the earlier table that is stored just as it would be, or -1. */
function matchRows({ ids, columns }: StoredTable, was: StoredTable | undefined): Int32Array {
  const matches = new Int32Array(ids.length).fill(-1);
  if (!was || !findRowPlaces(was) || was.columns.length !== columns.length) return matches;
  ids.forEach((id, row) => (matches[row] = was.ids[row] === id ? row : (findRow(was, id) ?? -1)));
  columns.forEach((column, at) => {
    const before = was.columns[at]!;
    const isSame = compareCells(column, before);
    for (let row = 0; row < matches.length; row++) {
      const old = matches[row]!;
      if (old >= 0 && !isSame(column.cells[row]!, before.cells[old]!)) matches[row] = -1;
    }
  });
  return matches;
}

function estimateSize({ ids, columns }: StoredTable): number {
  let size = ids.length * (LINE_CHARACTERS + columns.length * CELL_CHARACTERS);
  for (const { cells, spellings } of columns) for (const at of cells) size += spellings[at]!.length;
  return size;
}

/** Puts the rows that the earlier table lacks into new blocks, and returns the place of every row. */
function placeRows(table: StoredTable, was: StoredTable | undefined) {
  const { ids, columns } = table;
  const writers = columns.map(createCellWriter);
  const matches = matchRows(table, was);
  const earlier = was && findRowPlaces(was);
  const places: RowPlaces = { blocks: ids.map(() => ''), lines: ids.map(() => 0) };
  const blocks: Content[] = [];
  let pending = { rows: [] as number[], texts: [] as string[], characters: 0 };
  function closeBlock() {
    const block = createRowBlock(pending.texts);
    blocks.push(block);
    for (const row of pending.rows) places.blocks[row] = block.hash;
    pending = { rows: [], texts: [], characters: 0 };
  }
  const items = new Array<string>(columns.length + 1);
  matches.forEach((old, row) => {
    if (old >= 0) {
      places.blocks[row] = earlier!.blocks[old]!;
      places.lines[row] = earlier!.lines[old]!;
      return;
    }
    items[0] = JSON.stringify(ids[row]);
    for (let at = 0; at < columns.length; at++)
      items[at + 1] = writers[at]!(columns[at]!.cells[row]!);
    const text = items.join(',');
    places.lines[row] = pending.texts.push(text) - 1;
    pending.rows.push(row);
    if ((pending.characters += text.length) >= BLOCK_CHARACTERS) closeBlock();
  });
  if (pending.rows.length > 0) closeBlock();
  return { places, blocks, size: estimateSize(table) };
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
