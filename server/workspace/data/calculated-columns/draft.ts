/** Reads a formula as someone typed it, against the workspace's tables as they stand. */
import { PrecedentError } from '@/server/errors';
import { makeKey } from '@/server/model/conditions/subjects';
import { listInputs } from '@/server/model/formulas/calculated-columns';
import { readFormula } from '@/server/model/formulas/read-formula';
import { writeFormula } from '@/server/model/formulas/write-formula';
import { requireFound, type View } from '@/server/workspace/core/view';
import { listCalculatedColumns } from '../sources/calculated-columns';
import { calculateSchema, findSourceTable } from '../tables/calculate-schema';
import { loadSourceTables } from '../tables/load-schema';

export interface FormulaDraft {
  readonly source: number;
  /** Left out, it is the source's table of cases. */
  readonly table?: string;
  readonly formula: string;
  /** The predicate of the column whose formula this is to replace. */
  readonly column?: string;
}

export async function loadCalculatedTables(view: View) {
  const [imported, stored] = await Promise.all([
    loadSourceTables(view),
    listCalculatedColumns(view),
  ]);
  const columns = stored.map((column) => ({
    ...column,
    table: imported[findSourceTable(imported, column)]?.table.name ?? column.table,
  }));
  return { imported, columns, ...calculateSchema(imported, columns) };
}

export type CalculatedTables = Awaited<ReturnType<typeof loadCalculatedTables>>;

export function readDraft({ schema, tables }: CalculatedTables, draft: FormulaDraft) {
  const { source, table: name } = draft;
  const { table } = requireFound(
    tables[findSourceTable(tables, draft)],
    `table ${name === undefined ? '' : `“${name}” `}in source ${source}`,
  );
  const typed = { schema, table, naming: 'headers' } as const;
  const stored = { schema, table, naming: 'predicates' } as const;
  const subject = readFormula(draft.formula, typed);
  if (draft.column !== undefined && listInputs(subject, schema).has(draft.column))
    throw new PrecedentError('bad-input', 'This formula needs the column’s own value.');

  const formula = writeFormula(subject, stored);
  // Only the stored text counts from now on, so it must mean just what was typed.
  if (makeKey(readFormula(formula, stored)) !== makeKey(subject)) {
    throw new PrecedentError(
      'bad-input',
      'A name in this formula could mean two things. Split it into two calculated columns.',
    );
  }
  const holdsCases = table === tables[findSourceTable(tables, { source })]!.table;
  return { table, holdsCases, subject, formula, shown: writeFormula(subject, typed) };
}
