/** A case that came in by a challenged decision, and that a file now has a row for. */
import { toConstant } from '@/server/model/values/read-value';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, type Callable, getPredicate } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import type { View } from '@/server/workspace/core/view';
import { givingWay } from '@/server/workspace/data/knowledge/kept-facts';
import { type StoredTable, storedValue } from '@/server/workspace/data/tables/dataset';
import { findRow } from '@/server/workspace/data/tables/related';

/** The source of kept facts without those that the rows replace, and the ids whose facts differ. */
export async function challengedRows(view: View, table: StoredTable) {
  function cellFor(fact: Callable) {
    const [subject] = getArguments(fact);
    const row = subject?.kind === 'atom' ? findRow(table, subject.name) : undefined;
    const column = table.columns.find(
      ({ predicate }) => predicate && `${predicate}/2` === getPredicate(fact),
    );
    return column && row !== undefined ? storedValue(column, row) : undefined;
  }
  const kept = await givingWay(view, (fact) => cellFor(fact) !== undefined);
  const differing = kept?.replaced.filter((fact) => {
    const value = cellFor(fact);
    return value == null || !equal(toConstant(value), getArguments(fact)[1]!);
  });
  return {
    sources: kept ? [kept.source] : [],
    changed: new Set(
      differing?.map((fact) => writeTerm(getArguments(fact)[0]!, { quoted: false })),
    ),
  };
}
