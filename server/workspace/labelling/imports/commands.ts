import { PrecedentError } from '@/server/errors';
import { conceptName } from '@/server/workspace/core/concept-name';
import {
  type Concept,
  concepts,
  DEFAULT_WORKFLOW,
  declaredIfNew,
} from '@/server/workspace/data/concepts/concepts';
import { ClassesAdded } from '@/server/workspace/data/concepts/events';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import {
  type PreparedSource,
  requireRoomForSource,
} from '@/server/workspace/data/knowledge/commands';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { listStoredSources, type StoredSource } from '@/server/workspace/data/sources/sources';
import type { Upload } from '@/server/workspace/data/tables/choices';
import {
  ImportCompleted,
  ImportFailed,
  ImportRequested,
} from '@/server/workspace/data/tables/events';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import type { ConceptGroup } from '@/server/workspace/data/concepts/groups';
import { declareBoxes } from './group';
import { loadRevised, renameRevision, type Revision, revisionEvents } from './revision';

type Completion = DataOf<typeof ImportCompleted>;

/** All that an import changes. It is recorded in one transaction, or not at all. */
export interface ImportPlan extends Pick<Completion, 'added' | 'changed' | 'removed' | 'labels'> {
  readonly sources: readonly PreparedSource[];
  readonly concept?: { readonly id: string; readonly classes: readonly string[] | null };
  /** If it is given, `concept` is its first box. */
  readonly group?: ConceptGroup;
  readonly revisions: readonly Revision[];
  /** For tables, whose source is the first. */
  readonly table?: Omit<NonNullable<Completion['table']>, 'source'>;
}

export const requestImport = defineCommand({
  name: 'RequestImport',
  permission: 'curate',
  contents: ({ uploads }: DataOf<typeof ImportRequested> & { uploads: readonly Upload[] }) =>
    uploads,
  load: nothing,
  decide: (input) => [ImportRequested.with(input)],
});

function sourceEvents(
  { data, basedOn }: PreparedSource,
  present: readonly StoredSource[],
): NewEvent[] {
  const was = present.find(({ id }) => id === data.source);
  if (data.source !== null && was?.revision !== basedOn) {
    throw new PrecedentError(
      'conflict',
      `“${data.name}” was changed meanwhile. Import the file again.`,
    );
  }
  const wording = (source: Pick<StoredSource, 'name' | 'templates'>) =>
    [source.name, ...source.templates.map(({ text }) => text)].join('\n');
  if (was?.content === data.content && wording(was) === wording(data)) return [];
  requireRoomForSource(data, present);
  return [SourceSaved.with(data)];
}

function conceptEvents(
  { id: concept, classes }: NonNullable<ImportPlan['concept']>,
  known?: Concept,
) {
  if (!known)
    return declaredIfNew(known, { concept, kind: 'definition', classes: classes && [...classes] });
  if (!known.classes !== !classes) {
    throw new PrecedentError(
      'conflict',
      `The concept “${conceptName(concept)}” exists, with other answers.`,
    );
  }
  const added = classes?.filter((one) => !known.classes?.includes(resolveClass(known, one))) ?? [];
  return added.length > 0 ? [ClassesAdded.with({ concept, classes: added })] : [];
}

export const listPlanContents = ({ sources }: ImportPlan) =>
  sources.flatMap(({ content, schema, rows = [] }) => [
    ...rows,
    content,
    ...(schema ? [schema] : []),
  ]);

export const loadPlanState = (view: View, { concept, group, revisions }: ImportPlan) =>
  Promise.all([
    listStoredSources(view),
    concept && view.get(concepts, concept.id),
    Promise.all(
      revisions.map((one) =>
        Promise.all([loadRevised(view, one), view.get(concepts, one.concept)]),
      ),
    ),
    Promise.all((group?.boxes ?? []).map((box) => view.get(concepts, box.concept))),
  ]);

/** The events that carry out a plan, and counts of what they do to the cases. */
export function carryOutPlan(
  { sources, concept, group, revisions }: ImportPlan,
  [present, known, loaded, boxes]: Awaited<ReturnType<typeof loadPlanState>>,
) {
  const revised = revisions.map((revision, at) => {
    const [instances, own] = loaded[at]!;
    return revisionEvents(
      renameRevision(revision, own),
      instances,
      (own ?? boxes[0])?.workflow ?? DEFAULT_WORKFLOW,
    );
  });
  // The boxes of a group come first and are about the same cases, which are counted once.
  const counted = revised.filter((_, at) => at === 0 || at >= boxes.length);
  const total = (name: 'flagged' | 'answers' | 'overruled') =>
    (name === 'overruled' ? revised : counted).reduce((sum, one) => sum + one[name], 0);
  return {
    events: [
      ...sources.flatMap((source) => sourceEvents(source, present)),
      ...(group ? declareBoxes(group, boxes) : concept ? conceptEvents(concept, known) : []),
      ...revised.flatMap(({ events }) => events),
    ],
    flagged: total('flagged'),
    answers: total('answers') || undefined,
    overruled: total('overruled') || undefined,
  };
}

export const completeImport = defineCommand({
  name: 'CompleteImport',
  permission: 'system',
  contents: (plan: ImportPlan & { request: number }) => listPlanContents(plan),
  load: loadPlanState,
  decide(plan: ImportPlan & { request: number }, state, { position }) {
    const { events, ...counts } = carryOutPlan(plan, state);
    const { sources, concept, table } = plan;
    const completed = ImportCompleted.with({
      ...plan,
      ...counts,
      concept: concept?.id ?? null,
      boxes: plan.group?.boxes.map((box) => box.concept),
      table: table && { ...table, source: sources[0]?.data.source ?? position },
    });
    return [...events, completed];
  },
});

export const failImport = defineCommand({
  name: 'FailImport',
  permission: 'system',
  load: nothing,
  decide: ({ input, message }: { input: { request: number }; message: string }) => [
    ImportFailed.with({ request: input.request, message }),
  ],
});
