import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { listOutdatedConcepts } from './follow';
import { previewClassChange } from './preview';

export const classReviewSubject: WorkspaceSubject = {
  tasks: [previewClassChange],
  waiting: listOutdatedConcepts,
};
