/** Adds calculated columns to a schema, by reading each one's stored formula against it. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Operand, Subject } from '../conditions/condition';
import { getOperandType, isSubject, listColumns, listParts } from '../conditions/subjects';
import { findColumn, type ColumnSchema, type Schema } from '../schema/schema';
import { spellingKey } from '../values/spellings';
import { getSubjectFormat } from '../wording/conditions';
import { listNamedColumns } from './names';
import { readFormula } from './read-formula';

interface ColumnDefinition {
  /** An index into the schema's tables, or -1 if its table has gone. */
  readonly table: number;
  readonly predicate: string;
  readonly header: string;
  /** Written with predicates for names. */
  readonly formula: string;
}

interface CalculatedSchema {
  /** It has the same tables in the same order, each with its calculated columns last. */
  readonly schema: Schema;
  /** By predicate, why a column had to be left out. A later import can take away what it needs. */
  readonly problems: ReadonlyMap<string, string>;
}

export function addCalculatedColumns(
  imported: Schema,
  definitions: readonly ColumnDefinition[],
): CalculatedSchema {
  const columns = new Map<ColumnDefinition, ColumnSchema>();
  const problems = new Map<string, string>();
  let schema = imported;
  // A formula may use a column that is defined after it, so go round until no more can be read.
  for (let before = -1; columns.size > before;) {
    before = columns.size;
    for (const definition of definitions.filter((one) => !columns.has(one))) {
      try {
        columns.set(definition, readDefinition(definition, schema));
        problems.delete(definition.predicate);
      } catch (error) {
        if (!isPrecedentError(error)) throw error;
        problems.set(definition.predicate, error.problems[0]?.message ?? error.message);
        continue;
      }
      const tables = imported.tables.map((table, index) => {
        const added = definitions.flatMap((one) => (one.table === index && columns.get(one)) || []);
        return added.length > 0 ? { ...table, columns: [...table.columns, ...added] } : table;
      });
      schema = { ...imported, tables };
    }
  }
  return { schema, problems };
}

function readDefinition(definition: ColumnDefinition, schema: Schema): ColumnSchema {
  const { predicate, header } = definition;
  const table = schema.tables[definition.table];
  if (!table) throw new PrecedentError('not-found', 'Its table is no longer in the workspace.');
  const others = listNamedColumns(schema, table, 'headers').map(({ column }) => column.header);
  const isTaken = [table.idColumn ?? '', ...others].some(
    (one) => spellingKey(one) === spellingKey(header),
  );
  if (isTaken || findColumn(schema, predicate))
    throw new PrecedentError(
      'conflict',
      `The table ${table.name} has another column called “${header}”.`,
    );
  const formula = readFormula(definition.formula, { schema, table, naming: 'predicates' });
  if (measureFormula(formula, schema) > LIMITS.formulaParts) {
    throw new PrecedentError(
      'too-large',
      `A formula has at most ${LIMITS.formulaParts} parts, counting those of the calculated columns that it uses.`,
    );
  }
  return { ...describeValues(formula, schema), header, predicate, formula };
}

/** The work for one row can double with each calculated column that uses others, so all count. */
function measureFormula(formula: Subject, schema: Schema): number {
  return listParts([formula]).reduce((size, part) => {
    const inner =
      'column' in part && part.column && findColumn(schema, part.column)?.column.formula;
    return size + 1 + (inner ? measureFormula(inner, schema) : 0);
  }, 0);
}

/** What is calculated from a protected column is protected too, or rules could use it after all. */
export function describeValues(
  formula: Subject,
  schema: Schema,
): Omit<ColumnSchema, 'header' | 'predicate'> {
  const inputs = listColumns([formula]).map((predicate) => findColumn(schema, predicate)!.column);
  const role = inputs.every((input) => input.role === 'usable') ? 'usable' : 'protected';
  const { type, unit, hasTimes, idPrefix, keepsSpellings } = getSubjectFormat(formula, schema);
  const values = ['category', 'ordered'].includes(type) ? listValues(formula, schema) : undefined;
  const format = Object.entries({ unit, hasTimes, idPrefix, keepsSpellings, values });
  return { type, role, ...Object.fromEntries(format.filter(([, value]) => value !== undefined)) };
}

/** The values that a category can take, or undefined if they are not all known. */
function listValues(operand: Operand, schema: Schema): readonly string[] | undefined {
  if (operand.kind === 'atom') return [operand.name];
  if (!isSubject(operand) || getOperandType(operand, schema) === 'text') return undefined;
  if (operand.kind !== 'choice') return getSubjectFormat(operand, schema).values;
  const [then, otherwise] = [operand.then, operand.otherwise].map((one) => listValues(one, schema));
  return then && otherwise && [...new Set([...then, ...otherwise])];
}
