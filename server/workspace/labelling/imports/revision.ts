/** What an import does to the cases of one concept: their versions, labels, answers and flags. */
import type { NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { identifyImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { type ClassList, resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { splitForEvents, instancesAdded } from '../labels/commands';
import {
  AnswersImported,
  InstancesFlagged,
  InstancesRemoved,
  InstancesRevised,
  LabelsImported,
} from '../labels/events';
import { findAnswer, type Instance, mergeAnswers } from '../labels/instance';
import { instanceId, instancesNamed } from '../labels/instances';
import { applyPolicy, settle } from '../labels/settle';

interface ImportedAnswer {
  readonly annotator: string;
  readonly answer: string;
}

export interface Row {
  readonly text: string;
  /** Absent if the file gives none, which leaves the case's label as it is. */
  readonly label?: string;
  readonly answers?: readonly ImportedAnswer[];
  readonly changed?: boolean;
}

/** It names only the cases that the import touches. */
export interface Revision {
  readonly concept: string;
  readonly source: string;
  /** The file of the answers, where it is another than that of the cases and labels. */
  readonly answersFrom?: string;
  readonly added: readonly Row[];
  /** Cases that exist, and that return, have changed, or get another label or other answers. */
  readonly revised: readonly (Row & { readonly id: string })[];
  readonly removed: readonly string[];
}

/** A file that repeats the label which a case has says nothing new, however that label was settled. */
export function bringsLabel(instance: Instance, { label }: Row, workflow: Workflow): boolean {
  if (label === undefined) return false;
  // The label is from before its class was split, and taking it again would undo the split.
  if (instance.setAside?.some(({ split }) => split === label)) return false;
  const present = instance.removed
    ? applyPolicy({ ...instance, removed: false }, workflow).label
    : instance.label;
  return label !== (present ?? instance.imported?.label);
}

const listNewAnswers = (instance: Instance, { answers = [] }: Row) =>
  answers.filter(({ annotator, answer }) => {
    const member = identifyImportedAnnotator(annotator);
    const isSetAside = instance.setAside?.some((one) => one.by === member && one.answer === answer);
    return findAnswer(instance, member)?.answer !== answer && !isSetAside;
  });

/** A label that changes together with its row was given for the new row. */
export function needsFlag(instance: Instance, row: Row, workflow: Workflow): boolean {
  if (!row.changed) return false;
  if (instance.answers.length > 0 || instance.adjudication) return true;
  return instance.label !== null && !bringsLabel(instance, row, workflow);
}

/** The instance as the import's events leave it, before its label is settled again. */
export function applyRow(instance: Instance, row: Row, workflow: Workflow): Instance {
  const given = listNewAnswers(instance, row).map(({ annotator, answer }) => ({
    member: identifyImportedAnnotator(annotator),
    answer,
    position: 0,
  }));
  const imported = bringsLabel(instance, row, workflow)
    ? { label: row.label!, source: '', position: 0 }
    : instance.imported;
  return { ...instance, removed: false, imported, answers: mergeAnswers(instance, given) };
}

export function planRevision(
  {
    workflow,
    ...named
  }: Pick<Revision, 'concept' | 'source' | 'answersFrom'> & { workflow: Workflow },
  existing: ReadonlyMap<string, Instance>,
  rows: readonly Row[],
  removedTexts: readonly string[],
): Revision {
  const added: Row[] = [];
  const revised: Revision['revised'][number][] = [];
  for (const row of rows) {
    const instance = existing.get(row.text);
    if (!instance) added.push(row);
    else if (
      instance.removed ||
      row.changed ||
      bringsLabel(instance, row, workflow) ||
      listNewAnswers(instance, row).length > 0
    ) {
      revised.push({ ...row, id: instance.id });
    }
  }
  const removed = removedTexts.filter((text) => existing.has(text)).map(instanceId);
  return { ...named, added, revised, removed };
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

/** The revision with today's name for each class, which may have changed since the file was read. */
export function renameRevision(revision: Revision, concept: ClassList | undefined): Revision {
  if (!concept?.formerNames) return revision;
  const rename = <Item extends Row>(row: Item): Item => ({
    ...row,
    label: row.label && resolveClass(concept, row.label),
    answers: row.answers?.map((one) => ({ ...one, answer: resolveClass(concept, one.answer) })),
  });
  return { ...revision, added: revision.added.map(rename), revised: revision.revised.map(rename) };
}

/** A new case as `InstancesAdded` makes it. */
function startInstance(concept: string, { text, label }: Row): Instance {
  const imported = label === undefined ? undefined : { label, source: '', position: 0 };
  const named = { concept, inquiry: null, id: instanceId(text), text };
  return { ...named, added: 0, answers: [], imported, label: label ?? null, settled: null };
}

/** Decided from the instances as they are now, since people go on answering during an import. */
export function revisionEvents(
  revision: Revision,
  loaded: readonly Instance[],
  workflow: Workflow,
) {
  const { concept, source } = revision;
  const scope = { concept, inquiry: null };
  const instances = new Map(loaded.map((instance) => [instance.id, instance]));
  const revised = revision.revised.map((row) => ({ row, instance: instances.get(row.id)! }));
  const answered = revision.added
    .filter(({ answers }) => answers?.length)
    .map((row) => ({ row, instance: startInstance(concept, row) }));
  const touched = [...revised, ...answered];

  const returning = revised
    .filter(({ instance }) => instance.removed)
    .map(({ row }) => ({ text: row.text }));
  const flagged = revised
    .filter(({ instance, row }) => needsFlag(instance, row, workflow))
    .map(({ row }) => row.id);
  const changed = revised.filter(({ row }) => row.changed).map(({ row }) => row.id);
  const relabelled = revised.filter(({ instance, row }) => bringsLabel(instance, row, workflow));
  const labels = relabelled
    .filter(({ instance, row }) => row.label !== instance.imported?.label)
    .map(({ row }) => ({ id: row.id, label: row.label! }));
  const answers = touched.flatMap(({ instance, row }) =>
    listNewAnswers(instance, row).map((given) => ({ id: instance.id, ...given })),
  );

  const events: NewEvent[] = [
    ...instancesAdded(scope, [...revision.added, ...returning], source),
    ...splitForEvents(revision.removed).map((ids) =>
      InstancesRemoved.with({ ...scope, instances: ids }),
    ),
    // A flag notes what people last saw, so it comes before the new version and the new labels.
    ...splitForEvents(flagged).map((ids) => InstancesFlagged.with({ ...scope, instances: ids })),
    ...splitForEvents(changed).map((ids) => InstancesRevised.with({ ...scope, instances: ids })),
    ...splitForEvents(labels).map((part) =>
      LabelsImported.with({ ...scope, source, labels: part }),
    ),
    ...splitForEvents(answers).map((part) =>
      AnswersImported.with({ ...scope, source: revision.answersFrom ?? source, answers: part }),
    ),
    ...touched.flatMap(({ instance, row }) => settle(applyRow(instance, row, workflow), workflow)),
    ...revision.removed.flatMap((id) => settle({ ...instances.get(id)!, removed: true }, workflow)),
  ];
  return {
    events,
    flagged: flagged.length,
    answers: answers.length,
    overruled: relabelled.filter(({ instance }) => instance.adjudication).length,
  };
}
