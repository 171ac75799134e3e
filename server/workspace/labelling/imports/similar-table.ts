import { matchColumnName } from '@/server/formats/table/read';
import { splitPredicate } from '@/server/logic/term';
import type { View } from '@/server/workspace/core/view';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import type { ImportDraft } from './draft';

/** The share of headers that two tables have in common, from which one is likely the other again. */
const ALIKE = 0.75;

/** The imported table of which a new one is most likely an update. */
export async function findSimilarTable(view: View, { tables, read, label, omit }: ImportDraft) {
  const [cases] = tables;
  if (!cases) return null;
  const sheet = read.find(({ table }) => table === cases)?.sheet;
  const own = cases.columns.filter((column) => column.name !== label && !omit.has(column));
  const scored = [];
  for (const { source, stored, concepts } of await listImportedTables(view)) {
    const { idColumn, columns } = (await loadSourceSchema(view, stored)).tables[0]!;
    const headers = [
      ...(idColumn === null ? [] : [idColumn]),
      ...columns.filter(({ role }) => role !== 'left-out').map(({ header }) => header),
    ];
    const shared = headers.filter((header) => matchColumnName(own, header)).length;
    const isNamed = concepts.some((id) => splitPredicate(id).name === sheet?.concept);
    // A file of labels or answers has only ids in common with its table.
    const hasOnlyIds =
      own.length === 1 && concepts.length > 0 && own[0]!.name === (idColumn ?? 'case');
    const share = hasOnlyIds ? 1 : shared / Math.max(headers.length, own.length);
    if (share >= ALIKE) scored.push({ source, name: stored.name, score: share + Number(isNamed) });
  }
  const [best] = scored.sort((one, other) => other.score - one.score);
  return best ? { source: best.source, name: best.name } : null;
}
