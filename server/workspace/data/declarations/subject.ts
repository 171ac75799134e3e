import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { prepareDeclaration, prepareRetraction } from './edit';
import { listDeclarations } from './list';

export const declarationsSubject: WorkspaceSubject = {
  tasks: [listDeclarations, prepareDeclaration, prepareRetraction],
};
