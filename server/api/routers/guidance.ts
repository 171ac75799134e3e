import { z } from 'zod';
import { setGuidance } from '@/server/workspace/inquiries/guidance/commands';
import { describeGuidance, loadGuidance } from '@/server/workspace/inquiries/guidance/guidance';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, receipt, makeReceipt, rest, sentence } from '../schemas';
import { router } from '../trpc';

const doubt = z.object({
  instance: z.string(),
  sentence,
  label: z.string(),
  suggested: z.string(),
  votes: z.int(),
  of: z.int(),
});

export const guidanceRouter = router({
  get: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/concepts/{concept}/guidance',
        'Read the learning curve, and the labels that look like mistakes',
      ),
    )
    .input(z.object({ concept }))
    .output(
      z.object({
        on: z.boolean(),
        latest: z
          .object({
            time: z.string(),
            labels: z.int(),
            heldOut: z.int(),
            curve: z.array(z.object({ labels: z.int(), correct: z.int() })),
            doubted: z.array(doubt),
          })
          .nullable(),
      }),
    )
    .query(({ ctx, input }) => describeGuidance(ctx.view, ctx.viewer, input.concept)),

  /** A number that changes whenever the learner has ordered the queue again. */
  version: readProcedure()
    .input(z.object({ concept }))
    .output(z.int())
    .query(
      async ({ ctx, input }) => (await loadGuidance(ctx.view, input.concept)).latest?.basis ?? 0,
    ),

  set: commandProcedure('curate')
    .meta(
      rest(
        'POST',
        '/concepts/{concept}/guidance',
        'Have the learner order the queue now, or stop it from doing so',
      ),
    )
    .input(z.object({ concept, on: z.boolean() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setGuidance, input).then(makeReceipt)),
});
