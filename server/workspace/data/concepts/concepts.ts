import type { DataOf, EventType, NewEvent } from '@/server/workspace/core/event';
import { on, type Projection, update, upsert } from '@/server/workspace/core/projection';
import { requireFound, type View } from '@/server/workspace/core/view';
import {
  applyAddition,
  applyRename,
  applyRetirement,
  applySplit,
  type ClassList,
} from './class-changes';
import {
  ClassDescribed,
  ClassesReordered,
  ClassRenamed,
  ClassRetired,
  ClassSplit,
  ConceptsGrouped,
} from './class-events';
import {
  BlindnessSet,
  ClassesAdded,
  ConceptDeclared,
  type ConceptKind,
  GuidelinesSet,
  SupervisionStarted,
  type Workflow,
  WorkflowSet,
} from './events';

export interface Concept extends ClassList {
  readonly id: string;
  readonly kind: ConceptKind;
  readonly workflow: Workflow;
  /** Members who have given up answering in order to see every answer. */
  readonly supervisors: readonly string[];
  /** Set while blindness is off: every member then sees every answer, label and outcome. */
  readonly isUnblinded?: true;
  /**
   * The position of the event that made each version of the guidelines. The classes are a part of
   * the guidelines, so a change to them makes a version too.
   */
  readonly versions?: readonly number[];
  /** For a tick box: the first concept of its group, by which the group is found. */
  readonly group?: string;
}

export const DEFAULT_WORKFLOW: Workflow = {
  overlap: 1,
  policy: 'unanimous',
  queue: 'shared',
  goldEvery: 10,
  hideNames: false,
};

/** A fold for an event that makes a new version of the guidelines. */
function revise<Data extends { concept: string }>(
  type: EventType<Data>,
  change: (was: Concept, data: Data, position: number) => Partial<Concept> = () => ({}),
) {
  return on(type, ({ data, position }) =>
    update<Concept>(data.concept, (was) => ({
      ...was,
      ...change(was, data, position),
      versions: [...(was.versions ?? []), position],
    })),
  );
}

export const concepts: Projection<Concept> = {
  name: 'concept',
  version: 3,
  folds: [
    on(ConceptDeclared, ({ data: { concept, kind, classes } }) =>
      upsert<Concept>(concept, (was) => ({
        ...was,
        id: concept,
        kind,
        classes,
        workflow: was?.workflow ?? DEFAULT_WORKFLOW,
        supervisors: was?.supervisors ?? [],
      })),
    ),
    revise(ClassesAdded, (was, { classes }, position) => applyAddition(was, classes, position)),
    revise(ClassRenamed, applyRename),
    revise(ClassRetired, applyRetirement),
    revise(ClassSplit, applySplit),
    revise(ClassesReordered, (_, { classes }) => ({ classes })),
    revise(ClassDescribed),
    revise(GuidelinesSet),
    on(ConceptsGrouped, ({ data: { boxes } }) =>
      boxes.map(({ concept }) => update(concept, (was) => ({ ...was, group: boxes[0]!.concept }))),
    ),
    on(WorkflowSet, ({ data: { concept, ...workflow } }) =>
      update(concept, (was) => ({ ...was, workflow })),
    ),
    on(BlindnessSet, ({ data }) =>
      update(data.concept, (was) => ({ ...was, isUnblinded: !data.blind || undefined })),
    ),
    on(SupervisionStarted, ({ data }) =>
      update(data.concept, (was) => ({ ...was, supervisors: [...was.supervisors, data.member] })),
    ),
  ],
};

/** It is 0 until the guidelines or the classes are first changed. */
export const getGuidelinesVersion = ({ versions }: Concept): number => versions?.length ?? 0;

/** The general text of the guidelines. It is kept apart from the concept, which every answer reads. */
export const guidelines: Projection<string> = {
  name: 'guidelines',
  folds: [on(GuidelinesSet, ({ data }) => upsert<string>(data.concept, () => data.guidelines))],
};

export async function loadConcept(view: View, id: string): Promise<Concept> {
  return requireFound(await view.get(concepts, id), `concept ${id}`);
}

/** For a command that may be the first to speak of a concept. */
export function declaredIfNew(
  known: Concept | undefined,
  declaration: DataOf<typeof ConceptDeclared>,
): NewEvent[] {
  return known ? [] : [ConceptDeclared.with(declaration)];
}
