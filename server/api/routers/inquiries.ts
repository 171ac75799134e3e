import { z } from 'zod';
import { INQUIRY_MODES } from '@/server/learn/method';
import { LIMITS } from '@/server/limits';
import { page } from '@/server/workspace/core/view';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { methodChoice } from '@/server/workspace/inquiries/inquiry/events';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { resultChoice } from '@/server/workspace/inquiries/inquiry/mode';
import {
  describeInquiry,
  INQUIRY_STATUSES,
  summariseInquiry,
} from '@/server/workspace/review/proposals/inquiry-standing';
import { commandProcedure, readProcedure } from '../procedures';
import { propose } from '../propose-from-inquiry';
import {
  concept,
  created,
  id,
  name,
  note,
  paging,
  receipt,
  makeReceipt,
  rest,
  reviewers,
} from '../schemas';
import { router } from '../trpc';

const describedInquiry = z.object({
  id: z.int(),
  concept: z.string(),
  ...methodChoice,
  methodTitle: z.string(),
  mode: z.enum(INQUIRY_MODES),
  startedBy: z.string().nullable(),
  time: z.string(),
  open: z.boolean(),
  status: z.enum(INQUIRY_STATUSES),
  /** Whether what its rules were learned from has changed since. */
  changed: z.object({ knowledge: z.boolean(), labels: z.boolean() }),
  proposals: z.array(z.int()).readonly(),
  inReview: z.int().nullable(),
  mayClose: z.boolean(),
});

export const inquiriesRouter = router({
  list: readProcedure()
    .input(z.object({ status: z.enum(['open', 'closed']), concept: concept.optional(), ...paging }))
    .query(async ({ ctx: { view }, input: { status, concept, cursor, limit } }) => {
      const range = { indexed: true, prefix: status, descending: true, after: cursor, limit };
      const { items, nextCursor } = await page(
        view,
        inquiries,
        range,
        (one) => !concept || one.concept === concept,
      );
      return {
        items: await Promise.all(items.map((one) => summariseInquiry(view, one))),
        nextCursor,
      };
    }),

  get: readProcedure()
    .meta(
      rest(
        'GET',
        '/inquiries/{inquiry}',
        'Get the status of an inquiry, and what has changed since it learned',
      ),
    )
    .input(z.object({ inquiry: id }))
    .output(describedInquiry)
    .query(({ ctx, input }) => describeInquiry(ctx.view, input.inquiry, ctx.viewer)),

  propose: commandProcedure('contribute')
    .meta(
      rest('POST', '/inquiries/{inquiry}/propose', 'Propose the rules of an inquiry for review'),
    )
    .input(
      resultChoice.extend({
        inquiry: id,
        title: name.optional(),
        description: note.optional(),
        reviewers: reviewers.optional(),
        seen: z.array(z.string().max(LIMITS.eventBytes)).max(LIMITS.proposalRules).optional(),
      }),
    )
    .output(created)
    .mutation(({ ctx, input }) => propose(ctx, input)),

  close: commandProcedure('contribute')
    .meta(rest('POST', '/inquiries/{inquiry}/close', 'Close an inquiry'))
    .input(z.object({ inquiry: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(closeInquiry, input).then(makeReceipt)),
});
