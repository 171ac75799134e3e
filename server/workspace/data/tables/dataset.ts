/**
 * Imported tables as the log stores them: already read, typed and joined. So a better reader in a
 * later version never changes the facts of an earlier import.
 */
import { LRUCache } from 'lru-cache';
import { buildFactColumns } from '@/server/formats/table/fact-columns';
import type { Keyed } from '@/server/formats/table/joins';
import { type Mapping } from '@/server/formats/table/mapping';
import { pickFormat } from '@/server/formats/table/table';
import type { CellValue, Column, ColumnFormat } from '@/server/formats/table/table';
import type { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import type { Schema } from '@/server/model/schema/schema';
import { toConstant } from '@/server/model/values/read-value';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { decodeContent } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import type { TableChoice } from './choices';
import { extendLayout, type Layout, type ReadLayout } from './layout';

export interface StoredColumn
  extends ColumnFormat, Pick<Column, 'typed' | 'members' | 'unreadable'> {
  readonly name: string;
  readonly header: string;
  /** Absent for a column that has no facts. */
  readonly predicate?: string;
  /** The index of the table whose ids it holds. */
  readonly link?: number;
  readonly spellings: readonly string[];
  /** What each spelling means. */
  readonly values: readonly (CellValue | null)[];
  /** For each row, the index of its spelling. */
  readonly cells: readonly number[];
}

export interface StoredTable {
  readonly name: string;
  readonly noun: string;
  /** The name of the id column. */
  readonly key: string | null;
  /** What facts call each row. */
  readonly ids: readonly string[];
  readonly columns: readonly StoredColumn[];
}

/** The table of cases comes first. Labels are no part of it. */
export interface Dataset {
  readonly version: 1;
  readonly tables: readonly StoredTable[];
  /** Only in some of the datasets that were stored whole, before rows were stored one by one. */
  readonly schema?: Schema;
  /** Only in a dataset that was read from a layout: what `describeDataset` needs beside the rows. */
  readonly choices?: readonly TableChoice[];
}

export function buildDataset(
  { tables, fields, joins, target }: Mapping,
  omit: ReadonlySet<Column>,
): Dataset {
  const joinOf = (column: Column | undefined) => joins.find((join) => join.column === column);
  /** A workspace has no types, so order 7 must not be the same constant as customer 7. */
  function thing(rows: Keyed, id: string): string {
    const same = joinOf(rows.key);
    if (same) return thing(same.to, id);
    return rows !== tables[0] && rows.key?.type === 'id' ? `${rows.noun} ${id}` : id;
  }
  const stored = tables.map((rows): StoredTable => {
    const { table, noun, key, ids } = rows;
    const columns = table.columns.filter((one) => !omit.has(one) && one !== target?.column);
    const same = joinOf(key);
    return {
      name: table.name,
      noun,
      key: key?.name ?? null,
      ids: ids.map((id, row) => thing(rows, same?.ids[same.column.cells[row]!] ?? id)),
      columns: columns.map((column) => {
        const { name, header, spellings, typed, members, unreadable } = column;
        const join = joinOf(column);
        return {
          ...{ name, header, ...pickFormat(column), spellings, typed, members, unreadable },
          predicate: fields.find((field) => field.column === column)?.name,
          link: join && tables.indexOf(join.to),
          values: join?.ids.map((id) => id && thing(join.to, id)) ?? column.meanings,
          cells: Array.from(column.cells),
        };
      }),
    };
  });
  return { version: 1, tables: stored };
}

export const storedValue = (column: StoredColumn, row: number) =>
  column.values[column.cells[row]!] ?? null;

export const storedCell = (column: StoredColumn, row: number) =>
  column.spellings[column.cells[row]!]!;

const parsed = clearedOnErasure(new LRUCache<string, ReadLayout>({ maxSize: 300_000_000 }));

/** The content of a revision is a layout or, from before there were layouts, the whole dataset. */
export const parseRevision = (bytes: Uint8Array) =>
  JSON.parse(decodeContent(bytes)) as Dataset | Layout;

/** For tasks. Each thread keeps the latest few. */
export async function readStoredDataset(view: View, hash: string): Promise<Dataset> {
  const key = `${view.workspace} ${hash}`;
  const known = parsed.get(key);
  if (known) return known.dataset;
  const bytes = await view.content(hash);
  const stored = parseRevision(bytes);
  const others = [...parsed]
    .filter(([name]) => name.startsWith(view.workspace))
    .map(([, one]) => one);
  const read =
    stored.version === 2
      ? await extendLayout(view, stored, others)
      : { dataset: stored, size: bytes.length };
  parsed.set(key, read, { size: read.size });
  return read.dataset;
}

/** The facts that the columns of a dataset state. */
export function countFacts({ tables }: Dataset): number {
  let facts = 0;
  for (const { predicate, cells, members, values } of tables.flatMap(({ columns }) => columns)) {
    if (predicate === undefined) continue;
    for (const at of cells) facts += values[at] === null ? 0 : (members?.[at]?.length ?? 1);
  }
  return facts;
}

/** Compiles a stored dataset a column at a time, with no term for any single fact. */
export function loadDataset(
  knowledge: Knowledge,
  dataset: Dataset,
  { name, schema }: { name: string; schema: Schema },
): Source {
  const { constants } = knowledge;
  const builder = knowledge.sourceBuilder(name);
  const dynamic: string[] = [];
  for (const { ids, columns } of dataset.tables) {
    const subjects = ids.map((id) => constants.atom(id));
    for (const { predicate, values, members, cells } of columns) {
      if (predicate === undefined) continue;
      const terms = values.map((value, at) =>
        (members?.[at] ?? (value === null ? [] : [value])).map(toConstant),
      );
      const facts = buildFactColumns(constants, subjects, cells, terms);
      // A rule about a column that has become empty fails, rather than being an error.
      if (facts[0].length === 0) dynamic.push(`${predicate}/2`);
      else builder.addColumns(predicate, facts);
    }
  }
  return builder.build({ dynamic, schema });
}
