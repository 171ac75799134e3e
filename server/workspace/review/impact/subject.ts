import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { listProperties, tryCondition } from './editor/add-condition';
import { assessChange, assessProposal } from './assess';
import { clearProposal } from './clear';
import { examineRule, findDifferences } from './repair';

export const impactSubject: WorkspaceSubject = {
  tasks: [
    assessChange,
    assessProposal,
    clearProposal,
    examineRule,
    findDifferences,
    listProperties,
    tryCondition,
  ],
};
