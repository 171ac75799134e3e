import type { Subject } from '@/server/workspace/core/subject';
import { prepareDeclaration, prepareRetraction } from './edit';
import { listDeclarations } from './list';

export const declarationsSubject: Subject = {
  tasks: [listDeclarations, prepareDeclaration, prepareRetraction],
};
