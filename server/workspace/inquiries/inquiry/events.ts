import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';

/** The fields that, together with the evidence, determine which rules a learner gives. */
export const methodChoice = {
  method: z.string(),
  methodVersion: z.int(),
  settings: z.record(z.string(), z.unknown()),
  seed: z.int(),
};

export const InquiryStarted = defineEvent({
  type: 'InquiryStarted',
  schema: z.object({ concept: z.string(), ...methodChoice }),
  describe: ({ concept }, say) => `started an inquiry into ${say.concept(concept)}`,
  link: ({ position }) => `/inquiries/${position}`,
});

export const InquiryClosed = defineEvent({
  type: 'InquiryClosed',
  schema: z.object({ concept: z.string(), inquiry: z.int() }),
  describe: ({ inquiry, concept }, say) => `closed inquiry ${inquiry} into ${say.concept(concept)}`,
  link: ({ data }) => `/inquiries/${data.inquiry}`,
});
