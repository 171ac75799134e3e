import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments, type Callable } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { hasFacts } from '@/server/model/schema/schema';

/**
 * Makes a function that gives a case's position in its imported table, or 0 if it is no table's row.
 * Learners break ties and draw samples by the order of the examples, so the same table gives the
 * same rules only if its rows come in the same order. The position is read from the fullest column
 * that has the case, since a missing value has no fact.
 */
export function makeRowFinder(knowledge: Knowledge): (instance: Callable) => number {
  const columns = getSchema(knowledge)
    .tables.filter(({ inferred }) => !inferred)
    .flatMap((table) => table.columns.filter(hasFacts))
    .flatMap(({ predicate }) => knowledge.relation(`${predicate}/2`)?.index(0) ?? [])
    .sort((one, other) => other.distinct - one.distinct);
  return (instance) => {
    const [subject] = getArguments(instance);
    if (!subject || columns.length === 0) return 0;
    const id = knowledge.constants.intern(subject);
    return columns.find((rows) => rows.groupOf(id) >= 0)?.rowsOf(id)[0] ?? 0;
  };
}
