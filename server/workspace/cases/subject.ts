import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { BulkAnswered, bulkAnswers, BulkAnswerUndone } from './bulk-answers';
import { caseEvents, explainCase } from './case-page';
import { measureDistributions } from './distributions';
import { draftRule } from './draft-rule';
import { findCasesByContent } from './find-by-content';
import { listColumns, listRows, sayFilters } from './rows';
import { CaseViewRemoved, CaseViewSaved, savedViews } from './saved-views';
import { exportCases, resolveSelection } from './selection';

export const casesSubject: WorkspaceSubject = {
  events: [CaseViewSaved, CaseViewRemoved, BulkAnswered, BulkAnswerUndone],
  projections: [savedViews, caseEvents, bulkAnswers],
  tasks: [
    listRows,
    listColumns,
    sayFilters,
    measureDistributions,
    resolveSelection,
    exportCases,
    draftRule,
    explainCase,
    findCasesByContent,
  ],
};
