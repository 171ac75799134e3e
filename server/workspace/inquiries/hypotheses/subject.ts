import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { InquiryAdjusted } from './events';
import { adjustedSettings } from './settings';
import { showHypotheses } from './state';

/** An auditor reruns these inquiries with the learner of `learning/`, which can run every method. */
export const hypothesesSubject: WorkspaceSubject = {
  events: [InquiryAdjusted],
  projections: [adjustedSettings],
  tasks: [showHypotheses],
};
