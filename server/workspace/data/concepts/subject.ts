import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import {
  ClassDescribed,
  ClassesReordered,
  ClassRenamed,
  ClassRetired,
  ClassSplit,
  ConceptsGrouped,
} from './class-events';
import { concepts, guidelines } from './concepts';
import {
  BlindnessSet,
  ClassesAdded,
  ConceptDeclared,
  GuidelinesSet,
  SupervisionStarted,
  WorkflowSet,
} from './events';
import { conceptGroups } from './groups';

export const conceptsSubject: WorkspaceSubject = {
  events: [
    ConceptDeclared,
    ClassesAdded,
    ClassRenamed,
    ClassRetired,
    ClassesReordered,
    ClassSplit,
    ClassDescribed,
    ConceptsGrouped,
    WorkflowSet,
    GuidelinesSet,
    SupervisionStarted,
    BlindnessSet,
  ],
  projections: [concepts, guidelines, conceptGroups],
};
