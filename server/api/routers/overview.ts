import { z } from 'zod';
import { chooseNextStep } from '@/server/workspace/overview/next-step';
import { loadOutline } from '@/server/workspace/overview/outline';
import { findPageConcept } from '@/server/workspace/overview/page-concept';
import { listStandings } from '@/server/workspace/overview/standing';
import { readProcedure } from '../procedures';
import { concept } from '../schemas';
import { router } from '../trpc';

export const overviewRouter = router({
  outline: readProcedure().query(({ ctx }) => loadOutline(ctx.view)),

  pageConcept: readProcedure()
    .input(z.object({ page: z.string().max(200) }))
    .query(({ ctx, input }) => findPageConcept(ctx.view, input.page)),

  standings: readProcedure()
    .input(z.object({ concept: concept.optional() }))
    .query(async ({ ctx: { view, viewer, compute }, input }) =>
      (await listStandings(view, viewer, compute, input.concept)).map((standing) => ({
        ...standing,
        next: chooseNextStep(standing, viewer.role),
      })),
    ),
});
