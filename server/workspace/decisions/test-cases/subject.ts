import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { runTestCases } from './run';
import { TestCaseRemoved, TestCaseSaved, testCases } from './test-cases';

export const testCasesSubject: WorkspaceSubject = {
  events: [TestCaseSaved, TestCaseRemoved],
  projections: [testCases],
  tasks: [runTestCases],
};
