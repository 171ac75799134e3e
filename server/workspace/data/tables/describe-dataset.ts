import { buildColumnSchema } from '@/server/formats/table/describe-column';
import { predicateNames } from '@/server/formats/table/mapping';
import { matchColumnName } from '@/server/formats/table/read';
import { pickFormat } from '@/server/formats/table/table';
import type { ColumnSchema, Schema, TableSchema } from '@/server/model/schema/schema';
import type { TableChoice } from './choices';
import type { Dataset, StoredColumn, StoredTable } from './dataset';

/** The schema of a dataset. The user's choices add what it does not hold: roles, and left-out columns. */
export function describeDataset({ tables }: Dataset, choices: readonly TableChoice[] = []): Schema {
  const columns = tables.flatMap((table) => table.columns);
  const taken = new Set(columns.flatMap(({ predicate }) => predicate ?? []));
  return {
    tables: tables.map((table) => {
      const choice = choices.find(({ name }) => name === table.name);
      return describeTable(tables, table, choice?.columns ?? [], taken);
    }),
  };
}

const findKey = ({ columns, key }: StoredTable) => columns.find(({ name }) => name === key);

const findLinked = (tables: readonly StoredTable[], column: StoredColumn | undefined) =>
  column?.link === undefined ? undefined : tables[column.link];

function findIdPrefix(tables: readonly StoredTable[], table: StoredTable): string | undefined {
  const key = findKey(table);
  const same = findLinked(tables, key);
  if (same) return findIdPrefix(tables, same);
  return table !== tables[0] && key?.type === 'id' ? `${table.noun} ` : undefined;
}

function describeTable(
  tables: readonly StoredTable[],
  table: StoredTable,
  choices: NonNullable<TableChoice['columns']>,
  taken: Set<string>,
): TableSchema {
  const key = findKey(table);
  const chosen = new Map(
    choices.map((choice) => [matchColumnName(table.columns, choice.name), choice]),
  );
  // A column without facts is named too, so that every column can be referred to in the same way.
  const claimPredicate = (name: string, index: number) => {
    const columns = [{ name, position: index + 1 }];
    return predicateNames({ columns }, table === tables[0] ? '' : table.noun, taken)[0]!;
  };

  const kept = table.columns.flatMap((column, index): ColumnSchema[] => {
    if (column === key) return [];
    const { name, predicate } = column;
    const { role, mergeSpellings } = chosen.get(column) ?? {};
    const to = findLinked(tables, column);
    const described = buildColumnSchema(
      { ...column, ...(mergeSpellings === false && { keepsSpellings: true }) },
      {
        predicate: predicate ?? claimPredicate(name, index),
        role: predicate === undefined ? 'shown' : role === 'protected' ? role : 'usable',
        link: to?.name,
        idPrefix: to && findIdPrefix(tables, to),
        values: column.values,
      },
    );
    return [described];
  });
  const leftOut = choices
    .filter(({ name, omit }) => omit && !matchColumnName(table.columns, name))
    .map(({ name, type = 'text' }, index): ColumnSchema => {
      const predicate = claimPredicate(name, table.columns.length + index);
      return { header: name, predicate, type, role: 'left-out' };
    });
  return {
    name: table.name,
    noun: table.noun,
    idColumn: table.key,
    idPrefix: findIdPrefix(tables, table),
    sameRowsAs: findLinked(tables, key)?.name,
    columns: [...kept, ...leftOut],
  };
}

/**
 * The schema by which a new file for a stored table is read. It differs from the table's own in three
 * ways. It lists every known spelling, however many there are. It keeps the id column and the links
 * in the types that they were stored with, on which the prefix of ids depends. And it lacks the
 * columns that have been empty so far, since their types were never really settled.
 */
export function describeForUpdate({ tables }: Dataset, table: StoredTable) {
  const filled = table.columns.filter(({ values }) => values.some((value) => value !== null));
  const columns = filled.map((column): ColumnSchema => {
    const { name, predicate = '', type, members } = column;
    const { order, ...format } = pickFormat(column);
    const known = new Set(order ?? members?.flat() ?? (type === 'category' ? column.values : []));
    const values = [...known].filter((value) => typeof value === 'string');
    const link = findLinked(tables, column)?.name;
    return { header: name, predicate, role: 'usable', ...format, values, link };
  });
  return { idColumn: null, columns };
}
