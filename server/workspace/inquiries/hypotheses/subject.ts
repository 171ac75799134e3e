import type { Subject } from '@/server/workspace/core/subject';
import { InquiryAdjusted } from './events';
import { prepareProposal } from './proposal';
import { adjustedSettings } from './settings';
import { showHypotheses } from './state';

/** It has no learner of its own: that of the subject learning runs every registered method. */
export const hypothesesSubject: Subject = {
  events: [InquiryAdjusted],
  projections: [adjustedSettings],
  tasks: [showHypotheses, prepareProposal],
};
