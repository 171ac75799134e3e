import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { InquiryClosed, InquiryStarted } from './events';
import { inquiries } from './inquiries';

export const inquiriesSubject: WorkspaceSubject = {
  events: [InquiryStarted, InquiryClosed],
  projections: [inquiries],
};
