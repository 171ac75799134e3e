import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { describeWaitingQueues } from '@/server/workspace/labelling/labels/waiting';
import { InquiryClosed, InquiryStarted } from './events';
import { inquiries } from './inquiries';
import { listQuestionQueues, resettleQuestions } from './question-queues';

export const inquiriesSubject: WorkspaceSubject = {
  events: [InquiryStarted, InquiryClosed],
  projections: [inquiries],
  jobs: [resettleQuestions],
  waiting: async (view, viewer) =>
    describeWaitingQueues(await listQuestionQueues(view, viewer), viewer),
};
