import type { Subject } from '@/server/workspace/core/subject';
import { InquiryClosed, InquiryStarted } from './events';
import { inquiries } from './inquiries';

export const inquiriesSubject: Subject = {
  events: [InquiryStarted, InquiryClosed],
  projections: [inquiries],
};
