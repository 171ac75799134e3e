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
import { writeTicks } from '../labels/joined-cases';
import type { ConceptPlan } from './concept';
import type { GroupPlan } from './group';

export interface ChangesRequest {
  /** Labels that this member may not see yet are hidden. */
  readonly viewer?: Viewer;
  /** Lists every change, and not only the first thousand of each kind. */
  readonly listAll?: boolean;
}

const LISTED_AT_FIRST = 1000;

function listLabelChanges(
  { revisions }: TablePlan,
  concept: ConceptPlan | undefined,
  viewer: Viewer | undefined,
) {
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

const EFFECTS = ['hidden', 'overruled', 'disputed', 'taken'];

/** A case whose ticks change is listed once, with all its ticks and the weightiest of the effects. */
function listTickChanges(plan: TablePlan, { group, boxes }: GroupPlan, viewer: Viewer | undefined) {
  const changes = boxes
    .flatMap((box) => listLabelChanges(plan, box, viewer))
    .sort((a, b) => EFFECTS.indexOf(b.effect) - EFFECTS.indexOf(a.effect));
  const revisions = plan.revisions.slice(0, boxes.length);
  const rows = new Map(revisions[0]!.rows.map(({ text }, row) => [readCaseId(text), row]));
  const write = (labels: readonly (string | null | undefined)[]) =>
    className(
      writeTicks(
        group,
        labels.map((label) => label ?? 'no'),
      )!,
    );
  const byCase = new Map(changes.map((change) => [readCaseId(change.text), change]));
  return [...byCase].map(([id, { text, effect }]) => {
    const given = revisions.map((one) => one.rows[rows.get(id)!]!);
    const present = revisions.map(({ existing }, at) => existing.get(given[at]!.text)?.label);
    const isKnown = effect !== 'hidden' && present.some((label) => label != null);
    return {
      text,
      effect,
      before: isKnown ? write(present) : null,
      after: write(given.map(({ label }) => label)),
    };
  });
}

function countEffects({ revisions, concept, grouped }: TablePlan, { label }: ImportDraft) {
  let [flagged, withdrawn, notGiven] = [0, 0, 0];
  // The boxes of a group come first and are about the same cases, which are counted once.
  const counted = revisions.filter((_, at) => at === 0 || at >= (grouped?.boxes.length ?? 0));
  for (const { revision, existing, workflow, rows } of counted) {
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
  const labels = plan.grouped
    ? listTickChanges(plan, plan.grouped, request.viewer)
    : listLabelChanges(plan, plan.concept, request.viewer);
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
