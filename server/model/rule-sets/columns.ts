/** The schema of the columns that a rule set uses. */
import type { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import { makeKey } from '../conditions/subjects';
import { findColumn, type ColumnSchema, type Schema, type TableSchema } from '../schema/schema';

const listTables = ({ schema }: Source) => (schema as Schema | undefined)?.tables ?? [];

const readSchema = ({ sources }: Knowledge): Schema => ({ tables: sources.flatMap(listTables) });

export const listColumns = ({ tables }: Schema) => tables.flatMap(({ columns }) => columns);

/**
 * What gives a column's values their meaning, in words. A change to it needs a review. The known
 * values of a category are left out, because they grow with the live facts.
 */
export function describeColumn({ type, unit, values = [], link, formula }: ColumnSchema): string {
  return [
    type === 'ordered' ? `ordered as ${values.join(', ')}` : type,
    ...(unit === undefined ? [] : [`in ${unit}`]),
    ...(link === undefined ? [] : [`linked to ${link}`]),
    ...(formula === undefined ? [] : [`calculated as ${makeKey(formula)}`]),
  ].join(', ');
}

/** Adds tables to a list, joining the columns of those that have the same name. */
function joinTables(tables: readonly TableSchema[], more: readonly TableSchema[]): TableSchema[] {
  const joined = [...tables];
  for (const table of more) {
    const at = joined.findIndex(({ name }) => name === table.name);
    if (at < 0) joined.push(table);
    else joined[at] = { ...joined[at]!, columns: [...joined[at]!.columns, ...table.columns] };
  }
  return joined;
}

function keepColumns({ tables }: Schema, isKept: (column: ColumnSchema) => boolean) {
  return tables
    .map((table) => ({ ...table, columns: table.columns.filter(isKept) }))
    .filter(({ columns }) => columns.length > 0);
}

/** The columns behind some predicates. One that has been removed stays as it was in `previous`. */
export function fixColumns(
  basic: Knowledge,
  predicates: ReadonlySet<string>,
  previous: Schema = { tables: [] },
): Schema {
  const live = readSchema(basic);
  const isUsed = ({ predicate }: ColumnSchema) => predicates.has(`${predicate}/2`);
  const removed = keepColumns(previous, (one) => isUsed(one) && !findColumn(live, one.predicate));
  return { tables: joinTables(keepColumns(live, isUsed), removed) };
}

/** The fixed columns that the sources have since lost, or read in another way. */
function findChangedColumns(knowledge: Knowledge, fixed: Schema): TableSchema[] {
  const live = readSchema(knowledge);
  return keepColumns(fixed, (column) => {
    const today = findColumn(live, column.predicate)?.column;
    return !today || describeColumn(today) !== describeColumn(column);
  });
}

/** Gives the knowledge the fixed schema again, so that a case is read as it was for the release. */
export function restoreColumns(knowledge: Knowledge, fixed: Schema): Knowledge {
  let missing = findChangedColumns(knowledge, fixed);
  if (missing.length === 0) return knowledge;
  const changed = new Set(listColumns({ tables: missing }).map(({ predicate }) => predicate));
  const restored = knowledge.mapSources((source) => {
    const tables = listTables(source).map((table) => ({
      ...table,
      columns: table.columns.filter(({ predicate }) => !changed.has(predicate)),
    }));
    if (tables.length === 0) return source;
    const belongsHere = ({ name }: TableSchema) => tables.some((table) => table.name === name);
    const schema = { ...source.schema, tables: joinTables(tables, missing.filter(belongsHere)) };
    missing = missing.filter((table) => !belongsHere(table));
    return { ...source, schema };
  });
  return restored.withSource(restored.sourceBuilder().build({ schema: { tables: missing } }));
}
