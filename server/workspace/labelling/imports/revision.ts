import type { Concept } from '@/server/workspace/data/concepts/concepts';
import type { NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { splitForEvents, instancesAdded } from '../labels/commands';
import { InstancesFlagged, InstancesRemoved, LabelsImported } from '../labels/events';
import type { Instance } from '../labels/instance';
import { instanceId, instancesNamed } from '../labels/instances';
import { settle } from '../labels/settle';

export interface Row {
  readonly text: string;
  /** Null if the row has none; absent if this import brings no labels for the concept. */
  readonly label?: string | null;
  readonly changed?: boolean;
}

/** What an import does to the cases of one concept. It names only the cases that it touches. */
export interface Revision {
  readonly concept: string;
  readonly source: string;
  readonly added: readonly { readonly text: string; readonly label?: string }[];
  /** Cases that exist, and that return, have changed or have another label. */
  readonly revised: readonly (Row & { readonly id: string; readonly relabelled: boolean })[];
  readonly removed: readonly string[];
}

const wasJudged = ({ answers, label }: Instance) => answers.length > 0 || label !== null;

const hasNewLabel = (instance: Instance, { label }: Row) =>
  label !== undefined && label !== (instance.imported?.label ?? null);

/** A label that changes together with its row was given for the new row. */
export function needsFlag(instance: Instance, row: Row): boolean {
  const relabelled =
    hasNewLabel(instance, row) && instance.answers.length === 0 && !instance.adjudication;
  return (row.changed ?? false) && wasJudged(instance) && !relabelled;
}

export function planRevision(
  { concept, source }: Pick<Revision, 'concept' | 'source'>,
  existing: ReadonlyMap<string, Instance>,
  rows: readonly Row[],
  removedTexts: readonly string[],
): Revision {
  const added: Revision['added'][number][] = [];
  const revised: Revision['revised'][number][] = [];
  for (const row of rows) {
    const instance = existing.get(row.text);
    if (!instance) added.push({ text: row.text, label: row.label ?? undefined });
    else if (instance.removed || row.changed || hasNewLabel(instance, row)) {
      revised.push({ ...row, id: instance.id, relabelled: hasNewLabel(instance, row) });
    }
  }
  const removed = removedTexts.filter((text) => existing.has(text)).map(instanceId);
  return { concept, source, added, revised, removed };
}

export function loadRevised(
  view: View,
  { concept, revised, removed }: Revision,
): Promise<Instance[]> {
  return instancesNamed(view, { concept, inquiry: null }, [
    ...revised.map(({ id }) => id),
    ...removed,
  ]);
}

/** Decided from the instances as they are now, since people go on answering during an import. */
export function revisionEvents(
  revision: Revision,
  loaded: readonly Instance[],
  { workflow }: Pick<Concept, 'workflow'>,
) {
  const { source } = revision;
  const scope = { concept: revision.concept, inquiry: null };
  const instances = new Map(loaded.map((instance) => [instance.id, instance]));
  const revised = revision.revised.map((row) => ({ row, instance: instances.get(row.id)! }));
  const returning = revised
    .filter(({ instance }) => instance.removed)
    .map(({ row }) => ({ text: row.text }));
  const relabelled = revised.filter(({ instance, row }) => hasNewLabel(instance, row));
  const flagged = revised
    .filter(({ instance, row }) => needsFlag(instance, row))
    .map(({ row }) => row.id);
  const labels = relabelled.map(({ row }) => ({ id: row.id, label: row.label ?? null }));

  const after = ({ instance, row }: (typeof revised)[number]): Instance => {
    if (!hasNewLabel(instance, row)) return { ...instance, removed: false };
    const imported = row.label ? { label: row.label, source, position: 0 } : undefined;
    return { ...instance, removed: false, imported };
  };
  const events: NewEvent[] = [
    ...instancesAdded(scope, [...revision.added, ...returning], source),
    ...splitForEvents(revision.removed).map((ids) =>
      InstancesRemoved.with({ ...scope, instances: ids }),
    ),
    ...splitForEvents(labels).map((part) =>
      LabelsImported.with({ ...scope, source, labels: part }),
    ),
    ...splitForEvents(flagged).map((ids) => InstancesFlagged.with({ ...scope, instances: ids })),
    ...revised.flatMap((one) => settle(after(one), workflow)),
    ...revision.removed.flatMap((id) => settle({ ...instances.get(id)!, removed: true }, workflow)),
  ];
  return { events, flagged: flagged.length };
}
