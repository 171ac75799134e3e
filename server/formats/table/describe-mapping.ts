import type { ColumnSchema, Schema } from '@/server/model/schema/schema';
import { buildColumnSchema } from './describe-column';
import type { MappedField, Mapping } from './mapping';
import type { Column } from './table';

/** The schema of the columns that rules may use, in tables that the command has read. */
export function describeMapping({ tables, fields, joins }: Mapping): Schema {
  const findJoin = (column: Column | undefined) => joins.find((join) => join.column === column);
  function describeField({ name, column }: MappedField): ColumnSchema {
    const join = findJoin(column);
    return buildColumnSchema(column, {
      predicate: name,
      role: 'usable',
      link: join?.to.table.name,
      values: join?.ids ?? column.meanings,
    });
  }
  return {
    tables: tables.map((rows) => ({
      name: rows.table.name,
      noun: rows.noun,
      idColumn: rows.key?.name ?? null,
      sameRowsAs: findJoin(rows.key)?.to.table.name,
      columns: fields.filter((field) => field.rows === rows).map(describeField),
    })),
  };
}
