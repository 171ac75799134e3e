import type { Subject } from '@/server/workspace/core/subject';
import { runTestCases } from './run';
import { TestCaseRemoved, TestCaseSaved, testCases } from './test-cases';

export const testCasesSubject: Subject = {
  events: [TestCaseSaved, TestCaseRemoved],
  projections: [testCases],
  tasks: [runTestCases],
};
