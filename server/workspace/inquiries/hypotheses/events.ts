import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';

export const InquiryAdjusted = defineEvent({
  type: 'InquiryAdjusted',
  /** All the settings, as they are from now on. */
  schema: z.object({
    concept: z.string(),
    inquiry: z.int(),
    settings: z.record(z.string(), z.unknown()),
  }),
  describe: ({ inquiry, concept }, say) =>
    `changed the settings of inquiry ${inquiry} into ${say.concept(concept)}`,
  link: ({ data }) => `/inquiries/${data.inquiry}`,
});
