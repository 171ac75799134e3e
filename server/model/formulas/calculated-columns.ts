/** A calculated column is a named formula. Its clause makes it a column like any other. */
import { PrecedentError } from '@/server/errors';
import type { Clause } from '@/server/logic/term';
import { FORMULA_ROW } from '../conditions/condition';
import { listColumns } from '../conditions/subjects';
import { toColumnClause } from '../conditions/to-clause';
import { findColumn, type ColumnSchema, type Schema } from '../schema/schema';

/** The clause of each calculated column. Refuses a formula that needs its own value. */
export function writeCalculatedColumns(schema: Schema): Clause[] {
  return schema.tables.flatMap(({ columns }) =>
    columns.flatMap((column) => {
      if (!column.formula) return [];
      refuseCycle(column, schema);
      return [toColumnClause(column.predicate, FORMULA_ROW, column.formula, schema)];
    }),
  );
}

function refuseCycle({ predicate, header, formula }: ColumnSchema, schema: Schema): void {
  const needed = new Set(listColumns([formula!]));
  for (const other of needed) {
    const inner = findColumn(schema, other)?.column.formula;
    for (const next of listColumns(inner ? [inner] : [])) needed.add(next);
  }
  if (needed.has(predicate))
    throw new PrecedentError('bad-input', `The formula of ${header} needs its own value.`);
}
