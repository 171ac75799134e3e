/**
 * A release fixes the schema of the columns that it uses, while their facts stay live. So reading the
 * same cells in another way would move its outcomes with no review, and is refused.
 */
import { PrecedentError } from '@/server/errors';
import { listColumns } from '@/server/model/rule-sets/columns';
import type { View } from '@/server/workspace/core/view';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { counterpart } from '@/server/workspace/data/tables/changes';
import type { Dataset, StoredColumn } from '@/server/workspace/data/tables/dataset';

/** For the predicate of each column that a release in force uses, the number of that release. */
export async function listReleasedColumns(view: View): Promise<Map<string, number>> {
  return new Map(
    (await loadRuleSets(view)).flatMap(({ release, foundation }) =>
      listColumns(foundation.schema).map(({ predicate }) => [predicate, release] as const),
    ),
  );
}

const describeFacts = ({ members, values }: StoredColumn, at: number) =>
  JSON.stringify(members?.[at] ?? (values[at] === null ? [] : [values[at]]));

function readsDifferently(was: StoredColumn, now: StoredColumn): boolean {
  const earlier = new Map(was.spellings.map((text, at) => [text, describeFacts(was, at)]));
  return now.spellings.some(
    (text, at) => earlier.has(text) && earlier.get(text) !== describeFacts(now, at),
  );
}

/**
 * `isKept` tells whether a table's cells are the stored ones. A new file may drop a column or use
 * another notation, which are changes of the facts and not of their reading.
 */
export async function refuseMovedOutcomes(
  view: View,
  before: Dataset,
  after: Dataset,
  isKept: (table: string) => boolean,
): Promise<void> {
  const moved = before.tables.flatMap((table) =>
    table.columns.filter((was) => {
      const now = counterpart(table, before, after)?.columns.find(({ name }) => name === was.name);
      if (was.predicate === undefined) return false;
      if (!now) return isKept(table.name);
      if (now.predicate !== was.predicate) return true;
      const isReread = isKept(table.name) || now.type !== was.type || now.unit !== was.unit;
      return isReread && readsDifferently(was, now);
    }),
  );
  if (moved.length === 0) return;
  const released = await listReleasedColumns(view);
  const used = moved.find(({ predicate }) => released.has(predicate!));
  if (!used) return;
  throw new PrecedentError(
    'conflict',
    `The rules of release ${released.get(used.predicate!)} use “${used.name}”, and this would change what they decide without a review. ` +
      'First release rules that do not use the column. Or import the file again with the column copied under a new header.',
  );
}
