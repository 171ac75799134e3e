/** The subjects that the schema gives a row, for people who pick a condition from a list. */
import { atom } from '@/server/logic/term';
import { isQuantity, type ColumnSchema, type Schema, type TableSchema } from '../schema/schema';
import type { Condition, Link, Subject, Summary } from './condition';
import { columnSubject, testCondition } from './subjects';

const LINKS_FOLLOWED = 2;
/** A count of linked rows is offered for each value of a category that has no more than these. */
const MOST_VALUES_COUNTED = 12;

/** Two imports may each have a table of one name. Those of one import stand together, so the nearest is meant. */
export function findTable(schema: Schema, name: string | undefined, near: TableSchema) {
  const distance = (table: TableSchema) =>
    Math.abs(schema.tables.indexOf(table) - schema.tables.indexOf(near));
  return schema.tables
    .filter((table) => table.name === name)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** The table that names the rows, where this one only adds columns to them. */
export const findMainTable = (schema: Schema, table: TableSchema): TableSchema =>
  findTable(schema, table.sameRowsAs, table) ?? table;

const isUsable = ({ role }: ColumnSchema) => role === 'usable';

function listOwnColumns(schema: Schema, table: TableSchema): ColumnSchema[] {
  return schema.tables
    .filter((other) => findMainTable(schema, other) === table)
    .flatMap(({ columns }) => columns.filter(isUsable));
}

/** A row's usable columns, then those of the rows it links to, then summaries of rows that link to it. */
export function listSubjects(schema: Schema, table: TableSchema, row: string): Subject[] {
  const main = findMainTable(schema, table);
  return [...listColumnSubjects(schema, main, row, []), ...listSummaries(schema, main, row)];
}

function listColumnSubjects(
  schema: Schema,
  table: TableSchema,
  row: string,
  links: readonly Link[],
): Subject[] {
  const columns = listOwnColumns(schema, table);
  const linked = columns.flatMap(({ predicate, link }) => {
    const far = links.length < LINKS_FOLLOWED && findTable(schema, link, table);
    const path = [...links, { column: predicate, direction: 'to' } as const];
    return far ? listColumnSubjects(schema, findMainTable(schema, far), row, path) : [];
  });
  return [...columns.map(({ predicate }) => columnSubject(row, predicate, links)), ...linked];
}

function listSummaries(schema: Schema, table: TableSchema, row: string): Subject[] {
  const each = `${row}Each`;
  return schema.tables.flatMap((other) =>
    other.columns.filter(isUsable).flatMap((through) => {
      const target = findTable(schema, through.link, other);
      if (!target || findMainTable(schema, target) !== table) return [];
      const links = [{ column: through.predicate, direction: 'from' } as const];
      const summarise = (summary: Summary, column?: string, filter: Condition[] = []): Subject => ({
        kind: 'summary',
        row,
        links,
        summary,
        ...(column && { column }),
        each,
        filter,
      });
      const figures = listOwnColumns(schema, findMainTable(schema, other)).flatMap((column) => {
        const { predicate, type, values = [] } = column;
        if (isQuantity(type)) {
          const sums: Summary[] = type === 'date' || type === 'time' ? [] : ['sum', 'mean'];
          return [...sums, 'least' as const, 'most' as const].map((one) =>
            summarise(one, predicate),
          );
        }
        if (!['category', 'ordered'].includes(type) || values.length > MOST_VALUES_COUNTED)
          return [];
        return values.map((value) =>
          summarise('count', undefined, [
            testCondition(columnSubject(each, predicate), { kind: 'is', value: atom(value) }),
          ]),
        );
      });
      return [summarise('count'), ...figures];
    }),
  );
}
