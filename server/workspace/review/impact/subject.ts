import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { reportGroupsOfResult } from './by-group/report';
import { listProperties, tryCondition } from './editor/add-condition';
import { changeConditionValue } from './editor/change-condition';
import { assessChange, assessProposal } from './assess';
import { clearProposal } from './clear';
import { examineRule, findDifferences } from './repair';
import { previewClearance, waitingInReview } from './inbox';

export const impactSubject: WorkspaceSubject = {
  waiting: waitingInReview,
  tasks: [
    previewClearance,
    assessChange,
    assessProposal,
    changeConditionValue,
    clearProposal,
    examineRule,
    findDifferences,
    listProperties,
    reportGroupsOfResult,
    tryCondition,
  ],
};
