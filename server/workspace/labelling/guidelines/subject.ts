import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { classNotes } from './class-notes';
import { describeExamples } from './read';

export const guidelinesSubject: WorkspaceSubject = {
  projections: [classNotes],
  tasks: [describeExamples],
};
