import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { diffReleases, listFoundations } from './compare';

export const releaseComparisonsSubject: WorkspaceSubject = {
  tasks: [diffReleases, listFoundations],
};
