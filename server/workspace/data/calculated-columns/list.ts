/** The calculated columns as pages and scripts get them, and what a new one can be made from. */
import { listNamedColumns, listNamedLinks } from '@/server/model/formulas/names';
import { writeName } from '@/server/model/formulas/syntax';
import { writeFormula } from '@/server/model/formulas/write-formula';
import { findColumn, hasFacts, type Schema, type TableSchema } from '@/server/model/schema/schema';
import { requireFound, type View } from '@/server/workspace/core/view';
import { findSourceTable } from '../tables/calculate-schema';
import { loadCalculatedTables } from './draft';

/** A picker offers the values of a category that has no more than these. */
const MOST_VALUES = 200;

export async function describeCalculatedColumns(view: View) {
  const { schema, columns, problems } = await loadCalculatedTables(view);
  return columns.map(({ source, table, predicate, header, revision, shown }) => {
    const problem = problems.get(predicate) ?? null;
    const found = problem === null ? findColumn(schema, predicate)! : undefined;
    return {
      column: predicate,
      name: header,
      source,
      table,
      revision,
      formula: found
        ? writeFormula(found.column.formula!, { schema, table: found.table, naming: 'headers' })
        : shown,
      type: found?.column.type ?? null,
      isProtected: found?.column.role === 'protected',
      problem,
    };
  });
}

/** `text` is how a formula names the column, and `label` is how a list does. */
function listPickable(schema: Schema, table: TableSchema, path: readonly string[] = []) {
  return listNamedColumns(schema, table, 'headers')
    .filter(({ column }) => hasFacts(column) && column.link === undefined)
    .map(({ column: { predicate, type, values = [] }, names }) => ({
      predicate,
      label: [...path, names[0]!].join(': '),
      text: [...path, names[0]!].map(writeName).join('.'),
      type,
      values: values.length > MOST_VALUES ? [] : values,
    }));
}

/** A row's own columns, those of the rows that it names, and the tables whose rows name it. */
export async function listIngredients(view: View, wanted: { source: number; table: string }) {
  const { schema, tables } = await loadCalculatedTables(view);
  const { table } = requireFound(tables[findSourceTable(tables, wanted)], 'such table');
  const links = listNamedLinks(schema, table, 'headers');
  const linked = links.filter(({ link }) => link.direction === 'to');
  return {
    columns: [
      ...listPickable(schema, table),
      ...linked.flatMap((one) => listPickable(schema, one.table, [one.names[0]!])),
    ],
    linkedRows: links
      .filter(({ link }) => link.direction === 'from')
      .map(({ names, table: far }) => ({
        label: names[0]!,
        text: writeName(names[0]!),
        columns: listPickable(schema, far),
      })),
  };
}
