import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { release, reserve } from '@/server/store/reservations';
import { countRuleReasons } from '@/server/workspace/audit/provenance/reasons-behind';
import { requireFound } from '@/server/workspace/core/view';
import { loadInquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import { listQuestionQueues } from '@/server/workspace/inquiries/induction/question-queues';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { describeCaseChanges } from '@/server/workspace/labelling/labels/case-changes';
import { classify, retractClassification } from '@/server/workspace/labelling/labels/commands';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { REVIEW_LISTS } from '@/server/workspace/labelling/labels/listings';
import { listQueues } from '@/server/workspace/labelling/labels/queue';
import { loadDashboard } from '@/server/workspace/labelling/labels/reviewing';
import {
  classifyWithReasons,
  explainClassification,
} from '@/server/workspace/labelling/reasons/commands';
import { buildCards } from '../labels/cards';
import { listCasesWithAnswers, listOwnAnswers } from '../labels/listings';
import { checkReasons } from '../labels/reasons';
import {
  answer,
  card,
  instanceId,
  named,
  queue,
  reasonCount,
  requestedReasons,
  reviewedCase,
  scope,
  standing,
} from '../labels/schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { id, note, makePageSchema, paging, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const ids = z.array(instanceId).max(200).default([]);
const listing = scope.extend({
  ...paging,
  find: z.string().max(1000).optional().describe('The id of one case'),
  search: z.string().trim().max(LIMITS.searchLength).optional().describe('Words that a case holds'),
});

export const labelsRouter = router({
  queues: readProcedure()
    .meta(rest('GET', '/queues', 'List the queues of cases, with what is open for you'))
    .output(z.array(queue))
    .query(async ({ ctx: { view, viewer } }) =>
      (await Promise.all([listQuestionQueues(view, viewer), listQueues(view, viewer)])).flat(),
    ),

  next: commandProcedure('contribute')
    .meta(rest('POST', '/cases/next', 'Reserve your next cases, and renew those that you hold'))
    .input(scope.extend({ want: z.int().min(0).max(20).default(1), holding: ids, skip: ids }))
    .output(
      z.object({ cards: z.array(card), kept: z.array(z.string()).readonly(), skipped: z.int() }),
    )
    .mutation(async ({ ctx, input }) => {
      const isClosed = input.inquiry !== null && !(await loadInquiry(ctx.view, input.inquiry)).open;
      if (isClosed) return { cards: [], kept: [], skipped: 0 };
      const { added, kept, skipped } = await reserve(ctx.database, ctx.view, ctx.viewer, input);
      return { cards: await buildCards(ctx, added), kept, skipped };
    }),

  release: commandProcedure('contribute')
    .meta(rest('POST', '/cases/release', 'Give reserved or skipped cases back to the queue'))
    .input(scope.extend({ instances: ids, skipped: z.boolean().default(false) }))
    .output(z.null())
    .mutation(({ ctx, input }) =>
      release(ctx.database, ctx.view.workspace, ctx.viewer.id, input).then(() => null),
    ),

  /** A page passes the case's `version` only to tell its cached cards apart. */
  card: readProcedure()
    .input(named.extend({ version: z.int().optional() }))
    .output(card)
    .query(async ({ ctx, input }) => {
      const cards = await buildCards(ctx, await instancesNamed(ctx.view, input, [input.instance]));
      return requireFound(cards[0], 'such case');
    }),

  /** Cards that a page holds already, as they are now. It renews no reservation. */
  cards: readProcedure()
    .input(scope.extend({ instances: ids }))
    .output(z.array(card))
    .query(async ({ ctx, input }) =>
      buildCards(ctx, await instancesNamed(ctx.view, input, input.instances)),
    ),

  changes: readProcedure()
    .input(named.extend({ version: z.int().optional() }))
    .query(({ ctx, input }) => ctx.compute(describeCaseChanges, input)),

  answer: commandProcedure('contribute')
    .meta(rest('POST', '/cases/{instance}/answer', 'Classify a case, or amend your answer'))
    .input(
      named.extend({
        answer,
        note: note.optional(),
        seen: id.optional(),
        guidelines: id.optional().describe('The version of the guidelines that it was given under'),
        reasons: requestedReasons.optional(),
      }),
    )
    .output(receipt)
    .mutation(async ({ ctx, input }) =>
      makeReceipt(
        input.reasons
          ? await ctx.run(classifyWithReasons, await checkReasons(ctx, input, input.reasons))
          : await ctx.run(classify, input),
      ),
    ),

  explain: commandProcedure('contribute')
    .meta(
      rest('POST', '/cases/{instance}/reasons', 'Say which columns or words decided your answer'),
    )
    .input(named.extend({ reasons: requestedReasons, seen: id.optional() }))
    .output(receipt)
    .mutation(async ({ ctx, input }) =>
      makeReceipt(
        await ctx.run(explainClassification, await checkReasons(ctx, input, input.reasons)),
      ),
    ),

  ruleReasons: readProcedure()
    .meta(rest('GET', '/rules/{rule}/reasons', 'What people pointed at in the cases behind a rule'))
    .input(z.object({ rule: id }))
    .output(z.object({ concept: z.string(), reasons: z.array(reasonCount) }))
    .query(({ ctx, input }) =>
      ctx.compute(countRuleReasons, { rule: input.rule, viewer: ctx.viewer }),
    ),

  retract: commandProcedure('contribute')
    .meta(rest('POST', '/cases/{instance}/retract', 'Take your answer back'))
    .input(named)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(retractClassification, input).then(makeReceipt)),

  mine: readProcedure()
    .input(listing.extend({ list: z.enum(['answered', 'overruled']) }))
    .query(({ ctx, input }) => listOwnAnswers(ctx, input)),

  cases: readProcedure('audit')
    .meta(rest('GET', '/cases', 'List cases with their answers and labels'))
    .input(listing.extend({ list: z.enum(['all', ...REVIEW_LISTS]).default('all') }))
    .output(makePageSchema(reviewedCase))
    .query(({ ctx, input }) => listCasesWithAnswers(ctx, input)),

  adjudicate: commandProcedure('review')
    .meta(rest('POST', '/cases/{instance}/adjudicate', 'Decide a case, or make it a gold case'))
    .input(
      named.extend({
        label: answer.nullable(),
        note: note.optional(),
        gold: z.boolean().optional(),
        seen: id.optional(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(adjudicate, input).then(makeReceipt)),

  agreement: readProcedure('audit')
    .meta(rest('GET', '/agreement', 'Progress and agreement'))
    .input(scope)
    .output(standing)
    .query(({ ctx, input }) => loadDashboard(ctx.view, input)),
});
