import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { measureBaseline } from './baseline';
import { measureDrift } from './drift';
import { checkCounts, decisionCounts, reportCounts } from './tallies';
import { listWorseReleases } from './warnings';

export const monitoringSubject: WorkspaceSubject = {
  projections: [decisionCounts, checkCounts, reportCounts],
  tasks: [measureBaseline, measureDrift],
  waiting: listWorseReleases,
};
