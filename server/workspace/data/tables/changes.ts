/** How two versions of an imported source differ. Values are compared, however they were written. */
import { findUnreadText, formatCell } from './cells';
import {
  type Dataset,
  type StoredColumn,
  type StoredTable,
  storedCell,
  storedValue,
} from './dataset';
import { relatedRows, findRow } from './related';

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

/** Another spelling of the same value is no change, and nor is the same text under another type. */
function differs([was, now]: Pair, before: number, after: number): boolean {
  if (storedValue(was, before) === storedValue(now, after)) return false;
  return was.type === now.type || storedCell(was, before) !== storedCell(now, after);
}

function describeCell(column: StoredColumn, row: number): string {
  const unread = findUnreadText(column, row);
  return formatCell(column, row) ?? (unread === undefined ? '' : `“${unread}” (not read)`);
}

export function cellChanges(before: StoredTable, after: StoredTable, id: string): CellChange[] {
  const [old, row] = [findRow(before, id)!, findRow(after, id)!];
  return sharedColumns(before, after)
    .filter((pair) => differs(pair, old, row))
    .map(([was, now]) => ({
      column: now.name,
      before: describeCell(was, old),
      after: describeCell(now, row),
    }));
}

function changesIn(
  before: StoredTable,
  after: StoredTable,
  among?: ReadonlySet<string>,
): TableChanges {
  const pairs = sharedColumns(before, after);
  const only = (one: StoredTable, other: StoredTable) =>
    one.columns
      .map(({ name }) => name)
      .filter((name) => name !== one.key && !other.columns.some((own) => own.name === name));
  return {
    name: after.name,
    added: after.ids.filter((id) => findRow(before, id) === undefined),
    removed: before.ids.filter((id) => findRow(after, id) === undefined),
    changed: after.ids.filter((id, row) => {
      if (among && !among.has(id)) return false;
      const old = findRow(before, id);
      return old !== undefined && pairs.some((pair) => differs(pair, old, row));
    }),
    addedColumns: only(after, before),
    removedColumns: only(before, after),
  };
}

/**
 * For each table of `after`, in order, and then for each that has gone. If `among` is given, only the
 * rows with those ids can have changed.
 */
export function tableChanges(
  before: Dataset,
  after: Dataset,
  among?: ReadonlySet<string>,
): TableChanges[] {
  const gone = before.tables.filter((table) => !counterpart(table, before, after));
  return [
    ...after.tables.map((table) =>
      changesIn(counterpart(table, after, before) ?? { ...table, ...EMPTY }, table, among),
    ),
    ...gone.map((table) => changesIn(table, { ...table, ...EMPTY })),
  ];
}

/** A row joined to a case that only one of two versions has. A changed row is one of each kind. */
export interface JoinedRowChange {
  readonly table: string;
  readonly change: 'removed' | 'added';
  readonly row: string;
}

/** Rows without ids are numbered, so joined rows are compared by what they say, in any order. */
export function compareJoinedRows(before: Dataset, after: Dataset) {
  const compared = new Map<StoredTable, { name: string; pairs: Pair[] }>();
  for (const table of after.tables) {
    const was = counterpart(table, after, before);
    if (!was) continue;
    const shared = { name: table.name, pairs: sharedColumns(was, table) };
    compared.set(was, shared).set(table, shared);
  }
  function listRows(dataset: Dataset, side: 0 | 1, id: string) {
    return relatedRows(dataset, findRow(dataset.tables[0]!, id)!).flatMap(({ table, rows }) => {
      const { name, pairs } = compared.get(table) ?? {};
      if (!pairs) return [];
      const columns = pairs.map((pair) => pair[side]);
      const read = pairs.map(([was, now]) => (was.type === now.type ? storedValue : storedCell));
      return rows.map((row) => {
        const key = JSON.stringify([name, columns.map((one, at) => read[at]!(one, row))]);
        return { key, table: name!, columns, row };
      });
    });
  }
  return (id: string): JoinedRowChange[] => {
    const unmatched = new Map<string, ReturnType<typeof listRows>>();
    for (const one of listRows(before, 0, id)) {
      if (!unmatched.get(one.key)?.push(one)) unmatched.set(one.key, [one]);
    }
    const added = listRows(after, 1, id).filter(({ key }) => !unmatched.get(key)?.pop());
    const describe = (change: JoinedRowChange['change'], rows: typeof added) =>
      rows.map(({ table, columns, row }) => {
        const cells = columns.map((one) => `${one.name} ${describeCell(one, row) || 'missing'}`);
        return { table, change, row: cells.join(', ') };
      });
    return [...describe('removed', [...unmatched.values()].flat()), ...describe('added', added)];
  };
}

/** Tells whether a case, or any row joined to it, is not what it was. */
export function caseChanged(
  before: Dataset,
  after: Dataset,
  own: TableChanges,
): (id: string) => boolean {
  const changed = new Set(own.changed);
  const listJoined = compareJoinedRows(before, after);
  return (id) =>
    changed.has(id) || (findRow(before.tables[0]!, id) !== undefined && listJoined(id).length > 0);
}
