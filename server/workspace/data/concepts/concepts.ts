import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { on, type Projection, update, upsert } from '@/server/workspace/core/projection';
import { requireFound, type View } from '@/server/workspace/core/view';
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

export interface Concept {
  readonly id: string;
  readonly kind: ConceptKind;
  readonly classes: readonly string[] | null;
  readonly workflow: Workflow;
  /** Members who have given up answering in order to see every answer. */
  readonly supervisors: readonly string[];
  /** Set while blindness is off: every member then sees every answer, label and outcome. */
  readonly isUnblinded?: true;
}

export const DEFAULT_WORKFLOW: Workflow = {
  overlap: 1,
  policy: 'unanimous',
  queue: 'shared',
  goldEvery: 10,
  hideNames: false,
};

export const concepts: Projection<Concept> = {
  name: 'concept',
  version: 2,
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
    on(ClassesAdded, ({ data }) =>
      update(data.concept, (was) => ({
        ...was,
        classes: [...(was.classes ?? []), ...data.classes],
      })),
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

/** Apart from the concept, which every answer reads. */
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
