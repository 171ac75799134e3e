/** The column that says which rows of the decision table take each case. */
import { decide } from '@/server/runtime/decide';
import { isTaken, separateRules } from '@/server/runtime/single-rules';
import { groupNoRows, prepareTakers } from '@/server/workspace/review/impact/table-figures';
import { COLUMN, NO_ROW } from './address';
import { rememberBySlot } from './case-index';
import type { CaseColumn } from './column';
import { prepareFits, type ShownRules } from './shown-rules';
import type { Sight } from './team-columns';

function prepareRows({ index, concept }: Sight, shown: ShownRules) {
  const findFits = prepareFits(index, shown);
  const findTakers = prepareTakers(shown.table, concept.classes !== null);
  const noRows = groupNoRows(shown.table, shown.knowledge, shown.basic).flatMap(
    ([knowledge, clauses]) => separateRules(knowledge, clauses),
  );
  return rememberBySlot((slot) => {
    const given = { subjects: index.getSubjects(slot) };
    const noFits = noRows.map((one) => (isTaken(decide(one, given)) ? 'no' : null));
    const rows = findTakers([...findFits(slot), ...noFits]).map(({ row }) => String(row + 1));
    return rows.length > 0 ? rows : [NO_ROW];
  });
}

export function buildRowColumn(sight: Sight, shown: ShownRules): CaseColumn {
  const values = [...shown.table.map((_, at) => String(at + 1)), NO_ROW];
  let findRows: ReturnType<typeof prepareRows> | undefined;
  return sight.buildColumn(
    { id: COLUMN.row, header: 'Row of the decision table', group: 'rules', type: 'set', values },
    (_, slot) => (findRows ??= prepareRows(sight, shown))(slot),
  );
}
