import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { latestPage } from '@/server/workspace/core/view';
import {
  challengeDecision,
  prepareChallenge,
  recordDecisions,
} from '@/server/workspace/decisions/deciding/commands';
import { decideCases, redecide } from '@/server/workspace/decisions/deciding/decide';
import {
  decisionFrom,
  loadVisibleDecision,
  listVisibleDecisions,
} from '@/server/workspace/decisions/deciding/decisions';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { challengeForm, decisionForm } from '@/server/workspace/decisions/deciding/form';
import { previewFile } from '@/server/workspace/decisions/deciding/preview';
import { factsInWords } from '@/server/workspace/decisions/deciding/wording';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { showOutcomes } from '@/server/workspace/labelling/labels/outcomes-shown';
import { commandProcedure, readProcedure } from '../procedures';
import { caseInput } from '../rule-schemas';
import { concept, id, note, makePageSchema, paging, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const decided = z.object({
  concept: z.string(),
  case: z.string(),
  facts: z.string(),
  basis: z.int(),
  release: z.int(),
  outcome: z
    .string()
    .describe('yes, no, a class, or one of "(refer)", "(no rule)" and "(gave up)"'),
  rule: z.int().nullable(),
  conclusion: z.string(),
  reasons: z.array(z.string()),
  cautions: z.array(z.string()).optional().describe('Present if the case looks mistyped.'),
});
const decision = decided.extend({
  id: z.int(),
  by: z.string().nullable(),
  time: z.string(),
  challenge: z.object({ by: z.string().nullable(), note: z.string() }).nullable(),
});
const batch = z.object({ decisions: z.array(decision) });
const batchOf = (events: readonly RecordedEvent[]) => ({
  decisions: events.filter((event) => DecisionMade.is(event)).map(decisionFrom),
});

const upload = z.object({
  concept,
  name: z.string().max(300),
  base64: z.base64().max(LIMITS.decisionFileBytes * 1.34),
});
const toFile = ({ name, base64 }: z.infer<typeof upload>) => ({
  name,
  bytes: Buffer.from(base64, 'base64'),
});

export const decisionsRouter = router({
  decide: commandProcedure('contribute')
    .meta(rest('POST', '/decisions', 'Decide one case or a batch, and log the decisions'))
    .input(z.object({ concept, cases: z.array(caseInput).min(1).max(LIMITS.decisionBatch) }))
    .output(batch)
    .mutation(async ({ ctx, input }) =>
      batchOf(
        await ctx.run(
          recordDecisions,
          await ctx.compute(decideCases, { ...input, viewer: ctx.viewer }),
        ),
      ),
    ),

  /** Logs no decision. It does log that the member saw the outcomes of any cases that await answers. */
  previewTable: commandProcedure('contribute')
    .input(upload)
    .mutation(async ({ ctx, input }) => {
      const { concept } = input;
      const preview = await ctx.compute(previewFile, {
        concept,
        file: toFile(input),
        viewer: ctx.viewer,
      });
      await ctx.run(showOutcomes, { concept, texts: preview.rows.map((row) => row.case) });
      return preview;
    }),

  decideTable: commandProcedure('contribute')
    .input(upload.extend({ previewedRelease: z.int().optional() }))
    .output(batch)
    .mutation(async ({ ctx, input }) => {
      const { concept, previewedRelease } = input;
      const request = { concept, previewedRelease, file: toFile(input), viewer: ctx.viewer };
      return batchOf(await ctx.run(recordDecisions, await ctx.compute(decideCases, request)));
    }),

  form: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => ctx.compute(decisionForm, input)),

  list: readProcedure()
    .meta(rest('GET', '/decisions', 'List decisions, newest first'))
    .input(z.object({ concept: concept.optional(), ...paging }))
    .output(makePageSchema(decision))
    .query(async ({ ctx: { view, viewer }, input }) => {
      const { items, nextCursor } = await latestPage(view, DecisionMade, input);
      return { items: await listVisibleDecisions(view, viewer, items), nextCursor };
    }),

  get: readProcedure()
    .meta(rest('GET', '/decisions/{decision}', 'Read a decision'))
    .input(z.object({ decision: id }))
    .output(decision)
    .query(({ ctx, input }) => loadVisibleDecision(ctx.view, ctx.viewer, input.decision)),

  facts: readProcedure()
    .input(z.object({ decision: id }))
    .query(async ({ ctx: { view, viewer }, input }) => {
      const { facts } = await loadVisibleDecision(view, viewer, input.decision);
      return factsInWords(await loadPhrasebook(view), facts);
    }),

  rerun: readProcedure()
    .meta(
      rest(
        'GET',
        '/decisions/{decision}/rerun',
        'Decide a past case again, as the workspace stood then and as it stands. Nothing is logged',
      ),
    )
    .input(z.object({ decision: id }))
    .output(z.object({ asItWas: decided, asItIs: decided }))
    .query(async ({ ctx, input }) => {
      const made = await loadVisibleDecision(ctx.view, ctx.viewer, input.decision);
      const [asItWas, asItIs] = await Promise.all([
        ctx.compute(redecide, made, { at: made.basis }),
        ctx.compute(redecide, made),
      ]);
      return { asItWas, asItIs };
    }),

  challengeForm: readProcedure()
    .input(z.object({ decision: id }))
    .query(({ ctx, input: { decision } }) =>
      ctx.compute(challengeForm, { decision, viewer: ctx.viewer }),
    ),

  challenge: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/decisions/{decision}/challenge',
        'Say that a decision is wrong, which puts its case in the queue',
      ),
    )
    .input(
      z.object({
        decision: id,
        note: note.default(''),
        values: caseInput.shape.values.describe(
          'For the columns that a new case was decided without.',
        ),
      }),
    )
    .output(receipt)
    .mutation(async ({ ctx, input: { decision, note, values } }) =>
      makeReceipt(
        await ctx.run(
          challengeDecision,
          await ctx.compute(prepareChallenge, { decision, note, values, viewer: ctx.viewer }),
        ),
      ),
    ),
});
