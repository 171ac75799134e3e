import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { addFormulaColumn, editCell, editOutcome, readWrittenPolicy } from './edit';
import { measureTableInForce, measureThreshold } from './measure';
import { showDraftTable, showProposalTable, showReleasedTables, showRulesAsRows } from './show';

export const decisionTableSubject: WorkspaceSubject = {
  tasks: [
    showDraftTable,
    showProposalTable,
    showReleasedTables,
    showRulesAsRows,
    editCell,
    editOutcome,
    addFormulaColumn,
    readWrittenPolicy,
    measureTableInForce,
    measureThreshold,
  ],
};
