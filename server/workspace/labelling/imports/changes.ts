import {
  type Dataset,
  type StoredColumn,
  type StoredTable,
  storedCell,
  storedValue,
} from '@/server/workspace/data/tables/dataset';
import { relatedRows, findRow } from '@/server/workspace/data/tables/related';

export interface CellChange {
  readonly column: string;
  readonly before: string;
  readonly after: string;
}

export interface TableChanges {
  readonly name: string;
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly changed: readonly string[];
  readonly addedColumns: readonly string[];
  readonly removedColumns: readonly string[];
}

const EMPTY = { ids: [], columns: [] };

/** A table's counterpart in another import of the same source. The cases always match. */
export function counterpart(
  table: StoredTable,
  from: Dataset,
  to: Dataset,
): StoredTable | undefined {
  if (table === from.tables[0]) return to.tables[0];
  return to.tables.slice(1).find(({ noun }) => noun === table.noun);
}

type Pair = readonly [before: StoredColumn, after: StoredColumn];

/** A new or a dropped column changes no row: what people judged before is still true. */
function sharedColumns(before: StoredTable, after: StoredTable): Pair[] {
  return after.columns.flatMap((column) => {
    const was = before.columns.find(({ name }) => name === column.name);
    return was ? [[was, column] as const] : [];
  });
}

/** Another spelling of the same value is no change, and nor is another reading of the same text. */
function differs([was, now]: Pair, before: number, after: number): boolean {
  return (
    storedValue(was, before) !== storedValue(now, after) &&
    storedCell(was, before) !== storedCell(now, after)
  );
}

export function cellChanges(before: StoredTable, after: StoredTable, id: string): CellChange[] {
  const [old, row] = [findRow(before, id)!, findRow(after, id)!];
  return sharedColumns(before, after)
    .filter((pair) => differs(pair, old, row))
    .map(([was, now]) => ({
      column: now.name,
      before: storedCell(was, old),
      after: storedCell(now, row),
    }));
}

function changesIn(before: StoredTable, after: StoredTable): TableChanges {
  const pairs = sharedColumns(before, after);
  const only = (one: StoredTable, other: StoredTable) =>
    one.columns
      .map(({ name }) => name)
      .filter((name) => !other.columns.some((own) => own.name === name));
  return {
    name: after.name,
    added: after.ids.filter((id) => findRow(before, id) === undefined),
    removed: before.ids.filter((id) => findRow(after, id) === undefined),
    changed: after.ids.filter((id, row) => {
      const old = findRow(before, id);
      return old !== undefined && pairs.some((pair) => differs(pair, old, row));
    }),
    addedColumns: only(after, before),
    removedColumns: only(before, after),
  };
}

/** For each table of `after`, in order, and then for each that has gone. */
export function tableChanges(before: Dataset, after: Dataset): TableChanges[] {
  const gone = before.tables.filter((table) => !counterpart(table, before, after));
  return [
    ...after.tables.map((table) =>
      changesIn(counterpart(table, after, before) ?? { ...table, ...EMPTY }, table),
    ),
    ...gone.map((table) => changesIn(table, { ...table, ...EMPTY })),
  ];
}

/** Tells whether a case, or any row joined to it, is not what it was. */
export function caseChanged(
  before: Dataset,
  after: Dataset,
  own: TableChanges,
): (id: string) => boolean {
  const changed = new Set(own.changed);
  const pairs = new Map<StoredTable, StoredColumn[]>();
  for (const table of after.tables) {
    const was = counterpart(table, after, before);
    if (!was) continue;
    const shared = sharedColumns(was, table);
    pairs.set(
      was,
      shared.map(([column]) => column),
    );
    pairs.set(
      table,
      shared.map(([, column]) => column),
    );
  }
  // Rows without ids are numbered, so joined rows are compared by what they say, in any order.
  const joined = (dataset: Dataset, id: string) =>
    relatedRows(dataset, findRow(dataset.tables[0]!, id)!)
      .filter(({ table }) => pairs.has(table))
      .flatMap(({ table, rows }) =>
        rows.map((row) =>
          JSON.stringify(pairs.get(table)!.map((column) => storedValue(column, row))),
        ),
      )
      .sort()
      .join();
  return (id) =>
    changed.has(id) ||
    (findRow(before.tables[0]!, id) !== undefined && joined(before, id) !== joined(after, id));
}
