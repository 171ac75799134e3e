/**
 * What is known about a team's tables: their ids, their links and their columns. A schema is plain
 * data. It is settled when a table is imported, and every later file or request is read by it.
 */

export const COLUMN_TYPES = [
  'id',
  'category',
  'ordered',
  'set',
  'number',
  'date',
  'time',
  'duration',
  'text',
] as const;

/**
 * How a column's values are stored in its facts:
 * - `id`, `category`, `ordered` and `text`: an atom.
 * - `set`: an atom for each member, each in a fact of its own.
 * - `number`: a number, in the column's unit.
 * - `date`: the number YYYYMMDD.hhmmss, which sorts as the date does.
 * - `time` (of day) and `duration`: a number of hours, so 17:30 is 17.5.
 */
export type ColumnType = (typeof COLUMN_TYPES)[number];

export const COLUMN_ROLES = ['usable', 'shown', 'protected', 'left-out'] as const;

/** Rules may test only a `usable` column. A `protected` one is also reported on, group by group. */
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export interface ColumnSchema {
  /** The column's name as people see it. No other column of its table has this name. */
  readonly header: string;
  /** Its facts are `predicate(Row, Value)`, with no fact for a missing value. */
  readonly predicate: string;
  readonly type: ColumnType;
  readonly role: ColumnRole;
  /** For a number, as in `kg`, `EUR` or `%`. */
  readonly unit?: string;
  /** The known values of a category or a set, as facts spell them. Ordered ones come lowest first. */
  readonly values?: readonly string[];
  /** For a column of ids, the name of the table whose rows they are. */
  readonly link?: string;
}

export interface TableSchema {
  readonly name: string;
  /** What one row is, as in `claim`. */
  readonly noun: string;
  /** The header of the column that names the rows, or null where the rows are numbered. */
  readonly idColumn: string | null;
  readonly columns: readonly ColumnSchema[];
}

export interface Schema {
  readonly tables: readonly TableSchema[];
}

export const NO_SCHEMA: Schema = { tables: [] };

/** A column with the table that it belongs to. */
export interface LocatedColumn {
  readonly table: TableSchema;
  readonly column: ColumnSchema;
}

const indexes = new WeakMap<Schema, Map<string, LocatedColumn>>();

/** Finds the column whose facts have this name. The name is given without an arity. */
export function findColumn(schema: Schema, predicate: string): LocatedColumn | undefined {
  let index = indexes.get(schema);
  if (!index) {
    const located = schema.tables.flatMap((table) =>
      table.columns.map((column) => [column.predicate, { table, column }] as const),
    );
    indexes.set(schema, (index = new Map(located)));
  }
  return index.get(predicate);
}
