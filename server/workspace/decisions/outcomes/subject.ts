import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { readAhead } from '@/server/workspace/core/command';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { decidedCases, reportedOutcomes } from './decided-cases';
import { describeDecidedFile, exportDecidedFile, prepareDecidedFile } from './decided-files';
import { FileDecided, OutcomesReported } from './events';
import { prepareReports } from './reporting';

export const outcomesSubject: WorkspaceSubject = {
  events: [OutcomesReported, FileDecided],
  projections: [decidedCases, reportedOutcomes],
  readAhead: [
    readAhead(classify, ({ concept, instance }) => [[decidedCases, [concept, instance]]]),
  ],
  tasks: [prepareReports, prepareDecidedFile, describeDecidedFile, exportDecidedFile],
};
