import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { driftSchema, measureDrift } from '@/server/workspace/decisions/monitoring/drift';
import {
  loadMonitor,
  loadRuleRecord,
  monitorSchema,
  ruleRecordSchema,
} from '@/server/workspace/decisions/monitoring/monitor';
import { OutcomesReported } from '@/server/workspace/decisions/outcomes/events';
import { prepareReports, reportOutcomes } from '@/server/workspace/decisions/outcomes/reporting';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import { toFile, upload } from '../decisions/schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { caseInput } from '../rule-schemas';
import { concept, id, makeReceipt, receipt, rest } from '../schemas';
import { router } from '../trpc';

const asLabels = z
  .boolean()
  .default(false)
  .describe('Also make each outcome the label of its case, so that rules can be learned from it.');
const reported = receipt.extend({ reported: z.int() });

const countReports = (events: readonly RecordedEvent[]) => ({
  ...makeReceipt(events),
  reported: events.reduce(
    (sum, event) => sum + (OutcomesReported.is(event) ? event.data.reports.length : 0),
    0,
  ),
});

export const monitoringRouter = router({
  get: readProcedure('audit')
    .meta(
      rest('GET', '/concepts/{concept}/monitor', 'Read how the releases of a concept have done'),
    )
    .input(z.object({ concept, release: id.optional() }))
    .output(monitorSchema)
    .query(({ ctx, input }) => loadMonitor(ctx.view, ctx.compute, input)),

  drift: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/concepts/{concept}/drift',
        'Compare the latest decided cases with the known ones, column by column',
      ),
    )
    .input(z.object({ concept }))
    .output(driftSchema)
    .query(({ ctx, input: { concept } }) => ctx.compute(measureDrift, { concept })),

  rule: readProcedure('audit')
    .meta(rest('GET', '/rules/{rule}/record', 'Read how a rule has done in live decisions'))
    .input(z.object({ rule: id }))
    .output(ruleRecordSchema)
    .query(({ ctx, input }) => loadRuleRecord(ctx.view, ctx.compute, input.rule)),

  setSpotChecks: commandProcedure('review')
    .meta(
      rest(
        'POST',
        '/concepts/{concept}/spot-checks',
        'Set the share of decided cases that the team also answers, blind',
      ),
    )
    .input(z.object({ concept, share: z.number().min(0).max(1) }))
    .output(receipt)
    .mutation(async ({ ctx, input: { concept, share } }) =>
      makeReceipt(await ctx.run(setSpotChecks, { concept, share })),
    ),

  report: commandProcedure('review')
    .meta(rest('POST', '/outcomes', 'Report the true outcomes of decided cases'))
    .input(
      z.object({
        concept,
        outcomes: z
          .array(
            z.object({
              decision: id.optional(),
              id: caseInput.shape.id.describe(
                'Instead of `decision`: the id of a case, for its latest decision.',
              ),
              outcome: z.string().max(1000),
            }),
          )
          .min(1)
          .max(LIMITS.decisionBatch),
        asLabels,
      }),
    )
    .output(reported)
    .mutation(async ({ ctx, input: { concept, outcomes, asLabels } }) =>
      countReports(
        await ctx.run(
          reportOutcomes,
          await ctx.compute(prepareReports, { concept, outcomes, asLabels }),
        ),
      ),
    ),

  reportFile: commandProcedure('review')
    .meta(rest('POST', '/outcomes/file', 'Report true outcomes from a CSV or XLSX file'))
    .input(upload.extend({ asLabels }))
    .output(reported)
    .mutation(async ({ ctx, input }) => {
      const request = { concept: input.concept, asLabels: input.asLabels, file: toFile(input) };
      return countReports(
        await ctx.run(reportOutcomes, await ctx.compute(prepareReports, request)),
      );
    }),
});
