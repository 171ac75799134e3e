import { addCalculatedColumns } from '@/server/model/formulas/add-columns';
import type { TableSchema } from '@/server/model/schema/schema';
import type { CalculatedColumnData } from '../sources/calculated-columns';

/** An imported table with the id of its source, which tells two tables of one name apart. */
export interface SourceTable {
  readonly source: number;
  readonly table: TableSchema;
}

/** The tables with their calculated columns, and why any of those had to be left out. */
export function calculateSchema(
  imported: readonly SourceTable[],
  columns: readonly CalculatedColumnData[],
) {
  const { schema, problems } = addCalculatedColumns(
    { tables: imported.map(({ table }) => table) },
    columns.map((column) => ({ ...column, table: findSourceTable(imported, column) })),
  );
  const tables = schema.tables.map((table, at) => ({ source: imported[at]!.source, table }));
  return { schema, tables, problems };
}

/** The table's index, or -1. */
export function findSourceTable(
  tables: readonly SourceTable[],
  wanted: { readonly source: number; readonly table?: string; readonly holdsCases?: boolean },
): number {
  const name = wanted.holdsCases ? undefined : wanted.table;
  return tables.findIndex(
    ({ source, table }) => source === wanted.source && (name === undefined || table.name === name),
  );
}
