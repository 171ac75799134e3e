/** What a formula may name from a row: its columns, and the rows that are linked to it. */
import type { Link } from '../conditions/condition';
import { findMainTable, findTable } from '../conditions/list-subjects';
import type { ColumnSchema, Schema, TableSchema } from '../schema/schema';
import { spellingKey } from '../values/spellings';

/**
 * People write `headers`. A formula is stored with `predicates`, which stay the same when a later
 * import renames a column.
 */
export type Naming = 'headers' | 'predicates';

/** Inside a summary, this word names the row that the formula is calculated for. */
export const OWN_ROW = 'this';

export interface Named {
  /** Every name that it answers to. The first is the one that is written. */
  readonly names: readonly string[];
}

interface NamedColumn extends Named {
  readonly column: ColumnSchema;
}

interface NamedLink extends Named {
  readonly link: Link;
  /** The table that the link leads to. */
  readonly table: TableSchema;
}

export function listNamedColumns(
  schema: Schema,
  table: TableSchema,
  naming: Naming,
): NamedColumn[] {
  const main = findMainTable(schema, table);
  const columns = schema.tables
    .filter((other) => findMainTable(schema, other) === main)
    .flatMap((other) => other.columns);
  const firstWithHeader = new Map(columns.toReversed().map((one) => [one.header, one]));
  return columns.map((column) => {
    const hasOwnHeader = naming === 'headers' && firstWithHeader.get(column.header) === column;
    return { column, names: [...(hasOwnHeader ? [column.header] : []), column.predicate] };
  });
}

/** A link goes by the table that it leads to, unless two links lead there. */
export function listNamedLinks(schema: Schema, table: TableSchema, naming: Naming): NamedLink[] {
  const main = findMainTable(schema, table);
  const forwards = listNamedColumns(schema, main, naming).flatMap(({ column, names }) => {
    const far = findTable(schema, column.link, main);
    const link = { column: column.predicate, direction: 'to' } as const;
    return far ? [{ link, table: far, names, short: [far.noun, far.name] }] : [];
  });
  const backwards = schema.tables.flatMap((far) =>
    far.columns.flatMap(({ link: target, predicate, header }) => {
      const near = findTable(schema, target, far);
      if (!near || findMainTable(schema, near) !== main) return [];
      const link = { column: predicate, direction: 'from' } as const;
      const names = [naming === 'headers' ? `${far.name} by ${header}` : `by ${predicate}`];
      return [{ link, table: far, names, short: [far.name, far.noun] }];
    }),
  );
  const all = [...forwards, ...backwards];
  return all.map(({ short, ...one }) => {
    const isOnly = all.filter((other) => other.table === one.table).length === 1;
    return naming === 'headers' && isOnly ? { ...one, names: [...short, ...one.names] } : one;
  });
}

/** An exact spelling comes before one that differs in case, and a first name before any other. */
export function findNamed<Item extends Named>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  const key = spellingKey(name);
  return (
    items.find(({ names }) => names[0] === name) ??
    items.find(({ names }) => names.includes(name)) ??
    items.find(({ names }) => names.some((one) => spellingKey(one) === key))
  );
}
