import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { noticesSubject } from '@/server/workspace/notices/subject';
import { reviewersSubject } from '../proposals/reviewers';
import { diffReleases, listFoundations } from './compare';

export const releaseComparisonsSubject: WorkspaceSubject = {
  events: [...reviewersSubject.events!, ...noticesSubject.events!],
  projections: reviewersSubject.projections,
  tasks: [diffReleases, listFoundations],
};
