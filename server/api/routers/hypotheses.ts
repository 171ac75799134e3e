import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { caseOfInquiry } from '@/server/workspace/inquiries/hypotheses/candidates';
import { adjustInquiry } from '@/server/workspace/inquiries/hypotheses/settings';
import { showHypotheses } from '@/server/workspace/inquiries/hypotheses/state';
import { classifyCase, queueCase } from '@/server/workspace/labelling/labels/adjudication';
import { commandProcedure, readProcedure } from '../procedures';
import { propose } from '../propose-from-inquiry';
import { created, id, name, note, receipt, makeReceipt, rest, ruleSentence } from '../schemas';
import { router } from '../trpc';

const inquiry = z.object({ inquiry: id });
const aCase = inquiry.extend({ text: note });
const setting = z.union([z.boolean(), z.number(), name, z.array(name).max(LIMITS.pageSize)]);

const summary = z.object({
  rules: z.array(ruleSentence),
  refusal: z.string().nullable(),
  questions: z.array(z.object({ text: z.string(), reason: z.string() })),
  unseen: z.array(z.object({ text: z.string(), verdict: z.enum(['yes', 'no', 'disagree']) })),
});

export const hypothesesRouter = router({
  get: readProcedure()
    .input(inquiry)
    .query(({ ctx, input }) =>
      ctx.compute(showHypotheses, { inquiry: input.inquiry, viewer: ctx.viewer }),
    ),

  summary: readProcedure()
    .meta(
      rest(
        'GET',
        '/hypotheses/{inquiry}',
        'Get the rules, questions and verdicts of an inquiry that follows labels',
      ),
    )
    .input(inquiry)
    .output(summary)
    .query(async ({ ctx, input }) => {
      const { state, notFollowed } = await ctx.compute(showHypotheses, {
        inquiry: input.inquiry,
        viewer: ctx.viewer,
      });
      if (!state) throw new PrecedentError('conflict', notFollowed ?? '');
      return state;
    }),

  answer: commandProcedure('contribute')
    .meta(rest('POST', '/hypotheses/{inquiry}/answer', 'Say whether the concept holds of a case'))
    .input(aCase.extend({ answer: z.enum(['yes', 'no']) }))
    .output(receipt)
    .mutation(async ({ ctx, input }) =>
      makeReceipt(
        await ctx.run(classifyCase, {
          ...(await caseOfInquiry(ctx.view, input)),
          answer: input.answer,
        }),
      ),
    ),

  /** Passes a question on to the team. */
  queue: commandProcedure('contribute')
    .input(aCase)
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const reason = `Inquiry ${input.inquiry} has asked for it.`;
      return makeReceipt(
        await ctx.run(queueCase, { ...(await caseOfInquiry(ctx.view, input)), reason }),
      );
    }),

  adjust: commandProcedure('contribute')
    .meta(
      rest('POST', '/hypotheses/{inquiry}/settings', 'Change some of the settings of the inquiry'),
    )
    .input(inquiry.extend({ settings: z.record(name, setting) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(adjustInquiry, input).then(makeReceipt)),

  /** Kept for programs that were written before `inquiries.propose`. */
  propose: commandProcedure('contribute')
    .meta(
      rest('POST', '/hypotheses/{inquiry}/propose', 'Propose the rules that the labels give now'),
    )
    .input(
      inquiry.extend({
        seen: z.array(z.string().max(LIMITS.eventBytes)).max(LIMITS.boundary).optional(),
        title: name.optional(),
      }),
    )
    .output(created)
    .mutation(({ ctx, input }) => propose(ctx, input)),
});
