import type { ColumnSchema } from '@/server/model/schema/schema';
import { describeValues } from './describe-values';
import type { CellValue, Column } from './table';

type ReadColumn = Pick<Column, 'name' | 'type' | 'decimalMark' | 'dateOrder' | 'keepsSpellings'>;

interface ColumnPlace extends Pick<ColumnSchema, 'predicate' | 'role' | 'link' | 'idPrefix'> {
  /** What its cells mean. Those of a link are the ids of the other table. */
  readonly values: readonly (CellValue | null)[];
}

/** The schema of one column, whether the command has just read it or a workspace has stored it. */
export function buildColumnSchema(
  { name, type: ownType, decimalMark, dateOrder, keepsSpellings }: ReadColumn,
  { predicate, role, link, idPrefix, values }: ColumnPlace,
): ColumnSchema {
  const type = link === undefined ? ownType : 'id';
  return {
    header: name,
    predicate,
    type,
    role,
    ...(link === undefined ? { decimalMark, dateOrder } : { link, idPrefix }),
    ...(keepsSpellings && { keepsSpellings }),
    ...(role !== 'shown' && describeValues(type, values)),
  };
}
