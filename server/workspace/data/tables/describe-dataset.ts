import { predicateNames } from '@/server/formats/table/mapping';
import { MOST_KNOWN_VALUES } from '@/server/model/schema/schema';
import type { ColumnSchema, Schema, TableSchema } from '@/server/model/schema/schema';
import type { Dataset, StoredColumn, StoredTable } from './dataset';

/** The schema of a stored dataset. */
export function describeDataset({ tables }: Dataset): Schema {
  const taken = new Set(
    tables.flatMap(({ columns }) => columns.flatMap((one) => one.predicate ?? [])),
  );
  return { tables: tables.map((table) => describeTable(tables, table, taken)) };
}

const findKey = ({ columns, key }: StoredTable) => columns.find(({ name }) => name === key);

function findIdPrefix(tables: readonly StoredTable[], table: StoredTable): string | undefined {
  const key = findKey(table);
  if (key?.link !== undefined) return findIdPrefix(tables, tables[key.link]!);
  return table !== tables[0] && key?.type === 'id' ? `${table.noun} ` : undefined;
}

function describeTable(
  tables: readonly StoredTable[],
  table: StoredTable,
  taken: Set<string>,
): TableSchema {
  const key = findKey(table);
  const nameColumn = ({ name }: StoredColumn, position: number) =>
    predicateNames(
      { columns: [{ name, position }] },
      table === tables[0] ? '' : table.noun,
      taken,
    )[0]!;
  const columns = table.columns.flatMap((column, index): ColumnSchema[] => {
    if (column === key) return [];
    const { name, predicate, type, decimalMark, dateOrder } = column;
    const to = column.link === undefined ? undefined : tables[column.link];
    return [
      {
        header: name,
        predicate: predicate ?? nameColumn(column, index + 1),
        role: predicate === undefined ? 'shown' : 'usable',
        ...{ type, decimalMark, dateOrder },
        ...(to && { type: 'id', link: to.name, idPrefix: findIdPrefix(tables, to) }),
        ...(predicate !== undefined && summariseValues(column)),
      },
    ];
  });
  return {
    name: table.name,
    noun: table.noun,
    idColumn: table.key,
    idPrefix: findIdPrefix(tables, table),
    sameRowsAs: key?.link === undefined ? undefined : tables[key.link]!.name,
    columns,
  };
}

function summariseValues({ type, link, values }: StoredColumn): Partial<ColumnSchema> {
  if (type === 'text' && link === undefined) return {};
  const distinct = new Set(values);
  distinct.delete(null);
  if (link !== undefined || (type !== 'number' && type !== 'date'))
    return distinct.size > MOST_KNOWN_VALUES ? {} : { values: [...distinct].map(String) };
  if (distinct.size === 0) return {};
  const numbers = [...distinct] as number[];
  const least = numbers.reduce((one, other) => Math.min(one, other));
  const most = numbers.reduce((one, other) => Math.max(one, other));
  const range = { least, most, distinct: distinct.size };
  return type === 'date' ? { range, hasTimes: !numbers.every(Number.isInteger) } : { range };
}
