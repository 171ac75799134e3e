/** A case that came in by a decision, and that a file now has a row for. */
import { toConstant } from '@/server/model/values/read-value';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, type Callable, getPredicate } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { list, type View } from '@/server/workspace/core/view';
import { givingWay } from '@/server/workspace/data/knowledge/kept-facts';
import { parseQueuedFacts, queuedFacts } from '@/server/workspace/data/knowledge/queued-facts';
import { type StoredTable, storedValue } from '@/server/workspace/data/tables/dataset';
import { findRow } from '@/server/workspace/data/tables/related';

const readRowId = (fact: Callable) => writeTerm(getArguments(fact)[0]!, { quoted: false });

/**
 * Finds the ids whose new rows differ from the facts that the team was shown. If an earlier version's
 * source holds such facts, it is returned without them.
 */
export async function challengedRows(view: View, table: StoredTable, earlier?: StoredTable) {
  function cellFor(fact: Callable) {
    const [subject] = getArguments(fact);
    const row = subject?.kind === 'atom' ? findRow(table, subject.name) : undefined;
    const column = table.columns.find(
      ({ predicate }) => predicate && `${predicate}/2` === getPredicate(fact),
    );
    return column && row !== undefined ? storedValue(column, row) : undefined;
  }
  const kept = await givingWay(view, (fact) => cellFor(fact) !== undefined);
  const queued = (await list(view, queuedFacts))
    .filter(({ isChallenged }) => isChallenged)
    .flatMap((one) => parseQueuedFacts(one).facts)
    .filter(
      (fact) =>
        cellFor(fact) !== undefined &&
        !(earlier && findRow(earlier, readRowId(fact)) !== undefined),
    );
  const differing = [...(kept?.replaced ?? []), ...queued].filter((fact) => {
    const value = cellFor(fact);
    return value == null || !equal(toConstant(value), getArguments(fact)[1]!);
  });
  return {
    sources: kept ? [kept.source] : [],
    changed: new Set(differing.map(readRowId)),
  };
}
