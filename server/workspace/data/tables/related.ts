import { type Dataset, type StoredColumn, type StoredTable, storedValue } from './dataset';

export interface RelatedRows {
  readonly table: StoredTable;
  /** The column through which they are joined. It is in the case's table or in theirs. */
  readonly through: StoredColumn;
  readonly rows: readonly number[];
}

const rowsById = new WeakMap<StoredTable, Map<string, number>>();
const rowsByValue = new WeakMap<StoredColumn, Map<unknown, number[]>>();

export function findRow(table: StoredTable, id: string): number | undefined {
  if (!rowsById.has(table)) rowsById.set(table, new Map(table.ids.map((one, row) => [one, row])));
  return rowsById.get(table)!.get(id);
}

function rowsWith(column: StoredColumn, value: string): readonly number[] {
  if (!rowsByValue.has(column)) {
    const index = new Map<unknown, number[]>();
    for (const row of column.cells.keys()) {
      const own = storedValue(column, row);
      if (!index.get(own)?.push(row)) index.set(own, [row]);
    }
    rowsByValue.set(column, index);
  }
  return rowsByValue.get(column)!.get(value) ?? [];
}

/** The rows that a case refers to, and those that refer to it. */
export function relatedRows({ tables }: Dataset, row: number): RelatedRows[] {
  const cases = tables[0]!;
  const referred = cases.columns.flatMap((through) => {
    const table = through.link === undefined ? undefined : tables[through.link];
    const id = table && storedValue(through, row);
    const found = table && typeof id === 'string' ? findRow(table, id) : undefined;
    return table && found !== undefined ? [{ table, through, rows: [found] }] : [];
  });
  const referring = tables.flatMap((table) =>
    table.columns
      .filter(({ link }) => link === 0)
      .map((through) => ({ table, through, rows: rowsWith(through, cases.ids[row]!) })),
  );
  return [...referred, ...referring].filter(({ rows }) => rows.length > 0);
}
