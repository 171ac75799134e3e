import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { concepts, guidelines } from './concepts';
import {
  BlindnessSet,
  ClassesAdded,
  ConceptDeclared,
  GuidelinesSet,
  SupervisionStarted,
  WorkflowSet,
} from './events';

export const conceptsSubject: WorkspaceSubject = {
  events: [
    ConceptDeclared,
    ClassesAdded,
    WorkflowSet,
    GuidelinesSet,
    SupervisionStarted,
    BlindnessSet,
  ],
  projections: [concepts, guidelines],
};
