import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { decidedCases, reportedOutcomes } from './decided-cases';
import { describeDecidedFile, exportDecidedFile, prepareDecidedFile } from './decided-files';
import { FileDecided, OutcomesReported } from './events';
import { prepareReports } from './reporting';

export const outcomesSubject: WorkspaceSubject = {
  events: [OutcomesReported, FileDecided],
  projections: [decidedCases, reportedOutcomes],
  tasks: [prepareReports, prepareDecidedFile, describeDecidedFile, exportDecidedFile],
};
