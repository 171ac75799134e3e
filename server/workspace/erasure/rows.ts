/** Finds the rows of the erased cases in every revision of the tables that hold them. */
import { slugify } from '@/server/formats/table/names';
import { tidy } from '@/server/model/values/spellings';
import { list, type View } from '@/server/workspace/core/view';
import {
  sourceRevisions,
  sources,
  type StoredSource,
} from '@/server/workspace/data/sources/sources';
import {
  type Dataset,
  parseRevision,
  readStoredDataset,
  storedCell,
  type StoredTable,
} from '@/server/workspace/data/tables/dataset';
import { importedTables } from '@/server/workspace/data/tables/imports';
import { findRowPlaces, type Layout, readLayout } from '@/server/workspace/data/tables/layout';
import { selectCells } from '@/server/workspace/data/tables/stored-cells';
import { nameRows, type RowSets, selectErasedRows } from './linked-rows';
import type { Target } from './target';

/** What an erasure does to one imported source. */
export interface ErasedSource {
  readonly stored: StoredSource;
  /** The erased rows of each revision that has some, as tables of their own. */
  readonly erased: readonly StoredTable[];
  /** The latest revision without them. */
  readonly remaining: Dataset;
  readonly changesLatest: boolean;
  /** For each linked table, the rows that the cases refer to and that other cases still need. */
  readonly shared: readonly { readonly table: string; readonly ids: readonly string[] }[];
  /** The lines to erase, by the hash of their block. */
  readonly lines: ReadonlyMap<string, ReadonlySet<number>>;
  /** Revisions from before rows were stored one by one, as they are to be rewritten, by their hash. */
  readonly wholeRevisions: ReadonlyMap<string, Dataset>;
  /** The positions of the revisions that lose rows, and so have to lose their schemas. */
  readonly revisions: readonly number[];
}

const selectRows = (table: StoredTable, rows: readonly number[]): StoredTable => ({
  ...table,
  ids: rows.map((row) => table.ids[row]!),
  columns: table.columns.map((column) => selectCells(column, rows)),
});

function removeRows({ tables, choices }: Dataset, erased: RowSets): Dataset {
  const keep = (table: StoredTable, at: number) =>
    erased[at]!.size === 0
      ? table
      : selectRows(
          table,
          [...table.ids.keys()].filter((row) => !erased[at]!.has(row)),
        );
  return { version: 1, tables: tables.map(keep), choices };
}

const joinCells = ({ columns }: StoredTable, row: number) =>
  JSON.stringify(columns.map((column) => storedCell(column, row)));

/**
 * In the cases' own table, a row is found by its id. A table that only adds facts names them in a
 * column that has the header of their id column.
 */
function findCaseRows(table: StoredTable, ids: ReadonlySet<string>, header?: string): Set<number> {
  const column = table.columns.find(({ name }) => slugify(name) === header);
  if (header !== undefined && !column) return new Set();
  const name = (row: number) => (column ? tidy(storedCell(column, row)) : table.ids[row]!);
  return new Set([...table.ids.keys()].filter((row) => ids.has(name(row))));
}

/** A table with no links is searched a line at a time, so the lines that other revisions share are read once. */
function dropSeenLines(layout: Layout, seen: Map<string, Set<number>>): Layout {
  if (layout.tables.length > 1) return layout;
  const runs = layout.tables[0]!.runs.flatMap(([block, first, count]) => {
    const lines = seen.get(layout.blocks[block]!) ?? new Set();
    seen.set(layout.blocks[block]!, lines);
    const fresh: [number, number, number][] = [];
    for (let line = first; line < first + count; line++) {
      if (lines.has(line)) continue;
      lines.add(line);
      const last = fresh.at(-1);
      if (last && last[1] + last[2] === line) last[2]++;
      else fresh.push([block, line, 1]);
    }
    return fresh;
  });
  return { ...layout, tables: [{ ...layout.tables[0]!, runs }] };
}

const holdsLines = ({ blocks, tables }: Layout, lines: ErasedSource['lines']) =>
  tables.some(({ runs }) =>
    runs.some(([block, first, count]) =>
      [...(lines.get(blocks[block]!) ?? [])].some((line) => line >= first && line < first + count),
    ),
  );

interface Search {
  readonly ids: ReadonlySet<string>;
  /** The header under which a table without a concept names the cases. */
  readonly header?: string;
  /** Linked rows that are known to go, whether or not a revision joins them to the cases. */
  readonly linked?: ReadonlySet<string>;
}

/** The revisions are searched from the latest back. */
async function searchSource(
  view: View,
  stored: StoredSource,
  search: Search,
): Promise<ErasedSource> {
  const { ids, header, linked = new Set<string>() } = search;
  const all = await list(view, sourceRevisions, { prefix: stored.id, descending: true });
  const erased: StoredTable[] = [];
  const lines = new Map<string, Set<number>>();
  const wholeRevisions = new Map<string, Dataset>();
  const layouts = new Map<string, Layout>();
  const seen = new Map<string, Set<number>>();
  const erasedCells = new Set<string>();
  const erasedLinked = new Set<string>();
  let needed: ReadonlySet<string> = new Set();
  let latest: Pick<ErasedSource, 'remaining' | 'changesLatest' | 'shared'> | undefined;

  for (const content of new Set(all.map((revision) => revision.content))) {
    const revision = parseRevision(await view.content(content));
    let dataset = revision as Dataset;
    if (revision.version === 2) {
      layouts.set(content, revision);
      const unseen = dropSeenLines(revision, seen);
      dataset = latest
        ? (await readLayout(view, unseen)).dataset
        : await readStoredDataset(view, content);
    }
    const first = dataset.tables[0]!;
    const cases = findCaseRows(first, ids, header);
    // A numbered row has had another number if rows before it came or went, so it is known by its cells.
    if (first.key === null) {
      if (!latest) for (const row of cases) erasedCells.add(joinCells(first, row));
      else first.ids.forEach((_, row) => erasedCells.has(joinCells(first, row)) && cases.add(row));
    }
    const rows = selectErasedRows(dataset, cases, { needed, erased: linked });
    const losesRows = rows.erased.some(({ size }) => size > 0);
    if (!latest) needed = new Set(nameRows(dataset, rows.needed));
    for (const name of nameRows(dataset, rows.erased))
      if (!needed.has(name)) erasedLinked.add(name);
    dataset.tables.forEach((table, at) => {
      const chosen = [...rows.erased[at]!];
      if (chosen.length > 0) erased.push(selectRows(table, chosen));
      const places = findRowPlaces(table);
      for (const row of places ? chosen : []) {
        const block = places!.blocks[row]!;
        lines.set(block, (lines.get(block) ?? new Set<number>()).add(places!.lines[row]!));
      }
    });
    if (revision.version === 1 && losesRows)
      wholeRevisions.set(content, removeRows(dataset, rows.erased));
    latest ??= {
      remaining: removeRows(dataset, rows.erased),
      changesLatest: losesRows,
      shared: dataset.tables
        .map(({ name, ids: own }, at) => ({
          table: name,
          ids: [...rows.shared[at]!].map((row) => own[row]!),
        }))
        .filter((one) => one.ids.length > 0),
    };
  }
  // A customer's row may also stand in a revision from before the case came, or from after it went.
  if (!search.linked && erasedLinked.size > 0 && all.length > 1)
    return searchSource(view, stored, { ...search, linked: erasedLinked });
  const isChanged = ({ content }: StoredSource) =>
    wholeRevisions.has(content) ||
    (layouts.has(content) && holdsLines(layouts.get(content)!, lines));
  const revisions = all.filter(isChanged).map(({ revision }) => revision);
  return { ...latest!, stored, erased, lines, wholeRevisions, revisions };
}

/** The cases' own sources come first, with or without rows to erase. Removed sources are searched too. */
export async function findErasedRows(view: View, target: Target): Promise<ErasedSource[]> {
  const [stored, imported] = await Promise.all([list(view, sources), list(view, importedTables)]);
  const ids = new Set(target.ids);
  const found: ErasedSource[] = [];
  for (const source of stored.filter(({ id }) => target.sources.includes(id)))
    found.push(await searchSource(view, source, { ids }));

  const key = found[0]?.remaining.tables[0]!.key;
  if (key == null) return found;
  const addsFacts = ({ id }: StoredSource) =>
    imported.some(({ source, concepts }) => source === id && concepts.length === 0);
  for (const source of stored.filter(addsFacts)) {
    const one = await searchSource(view, source, { ids, header: slugify(key) });
    if (one.erased.length > 0) found.push(one);
  }
  return found;
}
