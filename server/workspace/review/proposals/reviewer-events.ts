import { z } from 'zod';
import { defineEvent } from '@/server/workspace/core/event';

export const ReviewersAsked = defineEvent({
  type: 'ReviewersAsked',
  /** `reviewers` are all who are asked from now on, and `added` are those of them who were not before. */
  schema: z.object({
    concept: z.string(),
    proposal: z.int(),
    reviewers: z.array(z.uuid()),
    added: z.array(z.uuid()),
  }),
  describe: ({ proposal, reviewers }, say) =>
    reviewers.length === 0
      ? `stopped asking anyone by name to review proposal ${proposal}`
      : `asked ${reviewers.map((id) => say.member(id)).join(', ')} to review proposal ${proposal}`,
  link: ({ data }) => `/review/${data.proposal}`,
});
