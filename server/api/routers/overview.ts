import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { summariseCases } from '@/server/workspace/overview/case-summaries';
import { chooseNextStep } from '@/server/workspace/overview/next-step';
import { loadOutline } from '@/server/workspace/overview/outline';
import { findPageConcept } from '@/server/workspace/overview/page-concept';
import { listStandings } from '@/server/workspace/overview/standing';
import { instanceId } from '../labels/schemas';
import { readProcedure } from '../procedures';
import { concept } from '../schemas';
import { router } from '../trpc';

export const overviewRouter = router({
  outline: readProcedure().query(({ ctx }) => loadOutline(ctx.view)),

  pageConcept: readProcedure()
    .input(z.object({ page: z.string().max(200) }))
    .query(({ ctx, input }) => findPageConcept(ctx.view, input.page)),

  caseSummaries: readProcedure()
    .input(z.object({ concept, instances: z.array(instanceId).max(LIMITS.pageSize) }))
    .query(({ ctx, input }) =>
      summariseCases(ctx.view, ctx.compute, input.concept, input.instances),
    ),

  standings: readProcedure()
    .input(z.object({ concept: concept.optional() }))
    .query(async ({ ctx: { view, viewer, compute }, input }) =>
      (await listStandings(view, viewer, compute, input.concept)).map((standing) => ({
        ...standing,
        next: chooseNextStep(standing, viewer.role),
      })),
    ),
});
