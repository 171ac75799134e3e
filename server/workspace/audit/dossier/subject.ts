import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { compileDecisionDossier } from './decision';
import { compileReleaseDossier } from './release';

export const dossierSubject: WorkspaceSubject = {
  tasks: [compileReleaseDossier, compileDecisionDossier],
};
