import { defineTask } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { sourceRevisions } from '@/server/workspace/data/sources/sources';
import { cellChanges, compareJoinedRows } from '@/server/workspace/data/tables/changes';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { findRow } from '@/server/workspace/data/tables/related';
import { loadInstance, type Named } from './commands';
import { readCaseId } from './wording';

const UNKNOWN = { cells: [], joined: [] };

/** How a flagged case differs from what people saw. It is empty for a case that was no row then. */
export const describeCaseChanges = defineTask({
  name: 'describe-case-changes',
  async run(view, named: Named) {
    const { judgedAt, text } = (await loadInstance(view, named)).instance;
    const tables = await listImportedTables(view);
    const table = tables.find(({ concepts }) => concepts.includes(named.concept));
    if (judgedAt === undefined || !table) return UNKNOWN;
    const revisions = await list(view, sourceRevisions, { prefix: [table.source] });
    const judged = revisions.findLast(({ revision }) => revision <= judgedAt);
    if (!judged) return UNKNOWN;
    const before = await readStoredDataset(view, judged.content);
    const after = await readStoredDataset(view, table.stored.content);
    const id = readCaseId(text);
    if ([before, after].some(({ tables }) => findRow(tables[0]!, id) === undefined)) return UNKNOWN;
    return {
      cells: cellChanges(before.tables[0]!, after.tables[0]!, id),
      joined: compareJoinedRows(before, after)(id),
    };
  },
});
