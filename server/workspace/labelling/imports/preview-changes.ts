/** What importing a table again would change, row by row and label by label. */
import type { Viewer } from '@/server/workspace/core/roles';
import { className } from '@/server/workspace/data/concepts/classes';
import { cellChanges, counterpart } from '@/server/workspace/data/tables/changes';
import type { Dataset } from '@/server/workspace/data/tables/dataset';
import { maySeeLabel } from '../labels/blindness';
import { instanceId } from '../labels/instances';
import { applyPolicy } from '../labels/settle';
import { readCaseId } from '../labels/wording';
import { shorten } from './column-summary';
import type { ImportDraft } from './draft';
import { takesMoreRows } from './more-rows';
import type { TablePlan } from './plan-table';
import { applyRow, bringsLabel, needsFlag } from './revision';

export interface ChangesRequest {
  /** Labels that this member may not see yet are hidden. */
  readonly viewer?: Viewer;
  /** Lists every change, and not only the first thousand of each kind. */
  readonly listAll?: boolean;
}

const LISTED_AT_FIRST = 1000;

function listLabelChanges({ revisions, concept }: TablePlan, viewer: Viewer | undefined) {
  const own = revisions.find(({ revision }) => revision.concept === concept?.id);
  if (!own) return [];
  const { revision, existing, workflow } = own;
  return revision.revised.flatMap((row) => {
    const instance = existing.get(row.text)!;
    if (!bringsLabel(instance, row, workflow)) return [];
    const hidden = viewer && concept?.known && !maySeeLabel(viewer, concept.known, instance);
    const { disputed } = applyPolicy(applyRow(instance, row, workflow), workflow);
    const effect = instance.adjudication ? 'overruled' : disputed ? 'disputed' : 'taken';
    return {
      text: row.text,
      before: hidden || instance.label === null ? null : className(instance.label),
      after: className(row.label!),
      effect: hidden ? 'hidden' : effect,
    } as const;
  });
}

function countEffects({ revisions, concept }: TablePlan, { label }: ImportDraft) {
  let [flagged, withdrawn, notGiven] = [0, 0, 0];
  for (const { revision, existing, workflow, rows } of revisions) {
    const removed = new Set(revision.removed);
    const hasLabel = (text: string) => existing.get(text)?.label != null;
    flagged += revision.revised.filter((row) =>
      needsFlag(existing.get(row.text)!, row, workflow),
    ).length;
    if (removed.size > 0)
      withdrawn += [...existing.keys()].filter(
        (text) => hasLabel(text) && removed.has(instanceId(text)),
      ).length;
    if (label !== null && revision.concept === concept?.id)
      notGiven += rows.filter((row) => row.label === undefined && hasLabel(row.text)).length;
  }
  return { flagged, withdrawn, notGiven };
}

function listRowChanges(before: Dataset, { changes = [], dataset }: TablePlan, limit: number) {
  const some = (ids: readonly string[]) => ({
    count: ids.length,
    ids: ids.slice(0, limit).map(shorten),
  });
  return changes.map(({ added, removed, changed, ...rest }, at) => {
    const table = dataset.tables[at];
    const was = table && counterpart(table, dataset, before);
    return {
      ...rest,
      byPosition: was !== undefined && table?.key === null,
      added: some(added),
      removed: some(removed),
      changed: changed.length,
      examples: changed.slice(0, limit).map((id) => ({
        id,
        cells: cellChanges(was!, table!, id).map((cell) => ({
          ...cell,
          before: shorten(cell.before),
          after: shorten(cell.after),
        })),
      })),
    };
  });
}

export function previewChanges(draft: ImportDraft, plan: TablePlan, request: ChangesRequest) {
  const { earlier } = draft;
  if (!earlier) return null;
  const limit = request.listAll ? Infinity : LISTED_AT_FIRST;
  const labels = listLabelChanges(plan, request.viewer);
  const count = (wanted: string) => labels.filter(({ effect }) => effect === wanted).length;
  return {
    tables: listRowChanges(earlier.dataset, plan, limit),
    ...countEffects(plan, draft),
    takesMoreRows: takesMoreRows(earlier.dataset),
    relabelled: labels.length,
    overruled: count('overruled'),
    disputed: count('disputed'),
    labels: labels
      .slice(0, limit)
      .map(({ text, ...change }) => ({ id: readCaseId(text), ...change })),
  };
}
