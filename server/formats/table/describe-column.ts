import { isQuantity, MOST_KNOWN_VALUES } from '@/server/model/schema/schema';
import type { ColumnSchema, ColumnType, ValueSchema } from '@/server/model/schema/schema';
import { pickFormat, type CellValue, type Column, type ColumnFormat } from './table';

type ReadColumn = ColumnFormat & Pick<Column, 'name' | 'members'>;

interface ColumnPlace extends Pick<ColumnSchema, 'predicate' | 'role' | 'link' | 'idPrefix'> {
  /** What its cells mean. Those of a link are the ids of the other table. */
  readonly values: readonly (CellValue | null)[];
}

/** The schema of one column, whether the command has just read it or a workspace has stored it. */
export function buildColumnSchema(
  column: ReadColumn,
  { predicate, role, link, idPrefix, values }: ColumnPlace,
): ColumnSchema {
  const named = { header: column.name, predicate, role };
  const describe = (type: ColumnType, all: ColumnPlace['values']) =>
    role === 'shown' ? {} : describeValues(type, all);
  if (link !== undefined)
    return { ...named, type: 'id', link, idPrefix, ...describe('id', values) };
  const { order, ...format } = pickFormat(column);
  const known = order ? { values: order } : describe(format.type, column.members?.flat() ?? values);
  return { ...named, ...format, ...known };
}

/** What a schema records about the values of a column: the known ones, or their range. */
function describeValues(
  type: ValueSchema['type'],
  values: readonly (CellValue | null)[],
): Pick<ValueSchema, 'values' | 'range' | 'hasTimes'> {
  if (type === 'text') return {};
  const distinct = new Set(values);
  distinct.delete(null);
  if (!isQuantity(type))
    return distinct.size > MOST_KNOWN_VALUES ? {} : { values: [...distinct].map(String) };
  if (distinct.size === 0) return {};
  const numbers = [...distinct] as number[];
  const least = numbers.reduce((one, other) => Math.min(one, other));
  const most = numbers.reduce((one, other) => Math.max(one, other));
  const range = { least, most, distinct: distinct.size };
  return type === 'date' ? { range, hasTimes: !numbers.every(Number.isInteger) } : { range };
}
