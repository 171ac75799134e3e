import { z } from 'zod';
import { releaseSummarySchema, summariseRelease } from '@/server/workspace/review/releases/summary';
import { readProcedure } from '../procedures';
import { id, rest } from '../schemas';
import { router } from '../trpc';

export const releaseSummariesRouter = router({
  get: readProcedure()
    .meta(
      rest(
        'GET',
        '/releases/{release}/summary',
        'Read what a release changed, why, and for how many cases',
      ),
    )
    .input(z.object({ release: id }))
    .output(releaseSummarySchema)
    .query(({ ctx, input }) => summariseRelease(ctx.view, input.release)),
});
