/** A calculated column is a named formula. Its clause makes it a column like any other. */
import { PrecedentError } from '@/server/errors';
import type { Clause } from '@/server/logic/term';
import { FORMULA_ROW, type Subject } from '../conditions/condition';
import { listColumns } from '../conditions/subjects';
import { toColumnClause } from '../conditions/to-clause';
import { findColumn, type Schema } from '../schema/schema';

/** The clause of each calculated column. Refuses a formula that needs its own value. */
export function writeCalculatedColumns(schema: Schema): Clause[] {
  return schema.tables.flatMap(({ columns }) =>
    columns.flatMap((column) => {
      if (!column.formula) return [];
      if (listInputs(column.formula, schema).has(column.predicate))
        throw new PrecedentError(
          'bad-input',
          `The formula of ${column.header} needs its own value.`,
        );
      return [toColumnClause(column.predicate, FORMULA_ROW, column.formula, schema)];
    }),
  );
}

/** The predicates of the columns that a formula reads, also through other calculated columns. */
export function listInputs(formula: Subject, schema: Schema): Set<string> {
  const inputs = new Set(listColumns([formula]));
  for (const predicate of inputs) {
    const inner = findColumn(schema, predicate)?.column.formula;
    for (const next of listColumns(inner ? [inner] : [])) inputs.add(next);
  }
  return inputs;
}
