import { z } from 'zod';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { askReviewers, listAskedReviewers } from '@/server/workspace/review/proposals/reviewers';
import { commandProcedure, readProcedure } from '../procedures';
import { id, makeReceipt, receipt, rest, reviewers } from '../schemas';
import { router } from '../trpc';

export const reviewersRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/proposals/{proposal}/reviewers', 'List the members whom a proposal asks'))
    .input(z.object({ proposal: id }))
    .output(z.array(z.string()))
    .query(async ({ ctx: { view }, input }) =>
      listAskedReviewers(view, (await loadProposal(view, input.proposal)).id),
    ),

  ask: commandProcedure('contribute')
    .meta(rest('POST', '/proposals/{proposal}/reviewers', 'Set the members whom a proposal asks'))
    .input(z.object({ proposal: id, reviewers }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(askReviewers, input).then(makeReceipt)),
});
