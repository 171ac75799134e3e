/**
 * What is known about a team's tables: their ids, their links and their columns. A schema is plain
 * data. It is settled when a table is imported, and every later file or request is read by it.
 */
import type { Term } from '@/server/logic/term';
import type { Subject } from '../conditions/condition';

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

/**
 * Rules may test only a `usable` column. A `protected` one has facts too, so that outcomes can be
 * reported group by group. A `shown` one is kept for people to read, and a `left-out` one is not kept.
 */
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const CLOCK_UNITS = ['hours', 'minutes'] as const;
export type ClockUnit = (typeof CLOCK_UNITS)[number];

/** A schema lists no values for a column that has more different ones than this. */
export const MOST_KNOWN_VALUES = 2000;

/** All that is needed to read a value as someone typed it, and to show it again. */
export interface ValueSchema {
  /** The column's name as people see it. No other column of its table has this name. */
  readonly header: string;
  readonly type: ColumnType;
  /** For a number, as in `kg`, `EUR` or `%`. If it is empty, any unit in a value is passed over. */
  readonly unit?: string;
  /** The known values of a category or a set, as facts spell them. Ordered ones come lowest first. */
  readonly values?: readonly string[];
  /** Only for plain Prolog whose known values are not all atoms: the term behind each of `values`. */
  readonly terms?: readonly Term[];
  /** True where spellings that differ only in case, such as `Aa` and `AA`, are different values. */
  readonly keepsSpellings?: boolean;
  /** How the table wrote its numbers. It is a point where none is given. */
  readonly decimalMark?: DecimalMark;
  /** How the table wrote dates such as 03/04/2021. Without it, such a date is refused. */
  readonly dateOrder?: DateOrder;
  /** The first of the hundred years in which a year of two digits falls. It is 1969 where none is given. */
  readonly centuryStart?: number;
  /** True where the table wrote dates as a spreadsheet's count of days, such as 45748. */
  readonly serialDates?: boolean;
  /** What the first part of a duration such as 12:30 counts. It is hours where none is given. */
  readonly clockUnit?: ClockUnit;
  /** What the table wrote between the members of a set. */
  readonly setSeparator?: string;
  /** The texts that mean "no value", where they are not the usual ones. An empty text always does. */
  readonly missing?: readonly string[];
  /** For numbers, dates, times and durations: the extremes, and how many different values there are. */
  readonly range?: { readonly least: number; readonly most: number; readonly distinct: number };
  /** For dates: whether any of them has a time of day. */
  readonly hasTimes?: boolean;
  /** For the ids of a joined table: what facts put before each id, as in `customer `. */
  readonly idPrefix?: string;
}

export interface ColumnSchema extends ValueSchema {
  /** Its facts are `predicate(Row, Value)`, with no fact for a missing value. */
  readonly predicate: string;
  readonly role: ColumnRole;
  /** For a column of ids, the name of the table whose rows they are. */
  readonly link?: string;
  /** For a calculated column, its formula. Every subject in it starts from the variable `Row`. */
  readonly formula?: Subject;
}

export interface TableSchema {
  readonly name: string;
  /** What one row is, as in `claim`. */
  readonly noun: string;
  /** The header of the column that names the rows, or null where the rows are numbered. */
  readonly idColumn: string | null;
  /** What facts put before each of its ids, so that order 7 is not taken for customer 7. */
  readonly idPrefix?: string;
  /** The name of an earlier table that has the same ids. This one adds columns to that one's rows. */
  readonly sameRowsAs?: string;
  /** The id column and the column of labels are not among these. */
  readonly columns: readonly ColumnSchema[];
  /** True for a table that was inferred from plain Prolog. Its headers are its predicates. */
  readonly inferred?: boolean;
}

/** One argument of a predicate. The predicate has its arity, as in `paid/3`, and positions count from 0. */
export interface Argument {
  readonly predicate: string;
  readonly position: number;
}

export interface Schema {
  /** Of the tables of one import, the table of cases comes first. */
  readonly tables: readonly TableSchema[];
  /** The arguments that hold dates in plain Prolog, whose predicates may have any arity. */
  readonly dateArguments?: readonly Argument[];
}

export const NO_SCHEMA: Schema = { tables: [] };

/** A column with the table that it belongs to. */
export interface LocatedColumn {
  readonly table: TableSchema;
  readonly column: ColumnSchema;
}

export const hasFacts = ({ role }: Pick<ColumnSchema, 'role'>): boolean =>
  role === 'usable' || role === 'protected';

/** Whether values of the type are stored as numbers, and so can be compared by size. */
export const isQuantity = (type: ColumnType): boolean =>
  type === 'number' || type === 'date' || type === 'time' || type === 'duration';

const indexes = new WeakMap<Schema, Map<string, LocatedColumn>>();

/**
 * Finds the column whose facts have this name. The name is given without an arity. Where several
 * columns have the name, the first that has facts is found.
 */
export function findColumn(schema: Schema, predicate: string): LocatedColumn | undefined {
  let index = indexes.get(schema);
  if (!index) {
    indexes.set(schema, (index = new Map<string, LocatedColumn>()));
    for (const table of schema.tables) {
      for (const column of table.columns) {
        const rival = index.get(column.predicate)?.column;
        if (!rival || (!hasFacts(rival) && hasFacts(column)))
          index.set(column.predicate, { table, column });
      }
    }
  }
  return index.get(predicate);
}

/** Finds the column whose values stand in this argument, if that column has facts. */
export function findArgumentColumn(schema: Schema, { predicate, position }: Argument) {
  if (position !== 1 || !predicate.endsWith('/2')) return undefined;
  const found = findColumn(schema, predicate.slice(0, -2));
  return found && hasFacts(found.column) ? found : undefined;
}

/** Whether an argument of a predicate holds dates, in a table or in plain Prolog. */
export function holdsDates(schema: Schema, argument: Argument): boolean {
  const found = findArgumentColumn(schema, argument);
  if (found && !found.table.inferred) return found.column.type === 'date';
  return (schema.dateArguments ?? []).some(
    ({ predicate, position }) => predicate === argument.predicate && position === argument.position,
  );
}
