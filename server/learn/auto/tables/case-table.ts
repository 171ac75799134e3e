/** Tells whether a task suits the table search, and whether the relational search could add to it. */
import { getArguments, splitPredicate } from '@/server/logic/term';
import { findMainTable } from '@/server/model/conditions/list-subjects';
import { getSchema } from '@/server/model/schema/get-schema';
import type { TableSchema } from '@/server/model/schema/schema';
import { findPredicateColumn, TableTypes } from '../../coverage/columns';
import { findDependentPredicates } from '../../dependencies';
import { headPredicate, type LearningProblem } from '../../task';

/**
 * The imported tables whose rows are the cases. There are several if later imports added rows or
 * columns. Undefined if there is none, and also if the user has
 * declared what rules may say or has given a theory, which only the relational search follows.
 */
export function findCaseTables({
  knowledge,
  target,
  examples,
  bias,
  theory,
}: LearningProblem): TableSchema[] | undefined {
  const isDeclared = bias.modes.length + bias.bodyPredicates.length > 0 || bias.recursion;
  if (splitPredicate(target).arity !== 1 || isDeclared || theory.length > 0) return undefined;
  const schema = getSchema(knowledge);
  if (schema.tables.every(({ inferred }) => inferred)) return undefined;
  const ids = Int32Array.from(examples.slice(0, 32), ({ instance }) =>
    knowledge.constants.intern(getArguments(instance)[0]!),
  );
  const { caseTables } = new TableTypes(knowledge, schema, [ids]);
  const mains = [...new Set(caseTables.map((table) => findMainTable(schema, table)))];
  if (mains.length > 0) return mains;
  // A table of cases has no facts if it holds only ids and labels, or if all its columns are ignored.
  const first = schema.tables[0]!;
  return first.columns.some(({ predicate }) => knowledge.defines(`${predicate}/2`))
    ? undefined
    : [first];
}

/** Whether the team has Prolog of its own that could bear on the cases: helpers, hierarchies or facts. */
export function hasOwnProlog(task: LearningProblem): boolean {
  const { knowledge, bias } = task;
  const schema = getSchema(knowledge);
  const isColumn = (predicate: string) => {
    const found = findPredicateColumn(schema, predicate);
    return found !== undefined && !found.table.inferred;
  };
  const circular = findDependentPredicates(knowledge, [headPredicate(task)]);
  return (
    bias.isA.length > 0 ||
    knowledge
      .predicates()
      .some((one) => knowledge.defines(one) && !isColumn(one) && !circular.has(one))
  );
}
