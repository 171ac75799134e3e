import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { concepts, guidelines } from './concepts';
import {
  ClassesAdded,
  ConceptDeclared,
  GuidelinesSet,
  SupervisionStarted,
  WorkflowSet,
} from './events';

export const conceptsSubject: WorkspaceSubject = {
  events: [ConceptDeclared, ClassesAdded, WorkflowSet, GuidelinesSet, SupervisionStarted],
  projections: [concepts, guidelines],
};
