import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { writeCaseQuery } from '@/server/workspace/cases/address';
import {
  answerInBulk,
  BulkAnswered,
  BulkAnswerUndone,
  listBulkAnswers,
  undoBulkAnswer,
} from '@/server/workspace/cases/bulk-answers';
import { explainCase, loadCaseHistory } from '@/server/workspace/cases/case-page';
import { measureDistributions } from '@/server/workspace/cases/distributions';
import { draftRule } from '@/server/workspace/cases/draft-rule';
import { listColumns, listRows, sayFilters } from '@/server/workspace/cases/rows';
import { listSavedViews, removeView, saveView } from '@/server/workspace/cases/saved-views';
import { exportCases } from '@/server/workspace/cases/selection';
import { assignChosenCases, sendToQueue } from '@/server/workspace/cases/sending';
import { requireFound } from '@/server/workspace/core/view';
import { setBlindness } from '@/server/workspace/data/concepts/blindness';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import {
  DisputeChanged,
  InstancesAssigned,
  InstancesRequested,
} from '@/server/workspace/labelling/labels/events';
import { findCase } from '@/server/workspace/labelling/labels/finding';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { addReader, countSent, runOnSelection } from '../cases/requests';
import { caseQuery, oneCase, row, selection } from '../cases/schemas';
import { listCasesWithAnswers } from '../labels/listings';
import { answer } from '../labels/schemas';
import { narrateEvents } from '../people';
import { commandProcedure, readProcedure } from '../procedures';
import {
  concept,
  id,
  makePageSchema,
  makeReceipt,
  name,
  note,
  paging,
  receipt,
  rest,
} from '../schemas';
import { encodeParts, isLargeConcept, streamFile } from '../stream-file';
import { router } from '../trpc';

export const casesRouter = router({
  rows: readProcedure()
    .meta(rest('GET', '/concepts/{concept}/rows', 'The case table: search, filter and sort cases'))
    .input(
      caseQuery.extend({
        limit: paging.limit,
        cursor: z
          .string()
          .regex(/^\d{1,9}$/, 'Give the nextCursor of the page before.')
          .nullish(),
      }),
    )
    .output(makePageSchema(row).extend({ total: z.int(), hidden: z.int() }))
    .query(async ({ ctx, input }) =>
      ctx.compute(listRows, await addReader(ctx, { ...input, offset: Number(input.cursor ?? 0) })),
    ),

  columns: readProcedure()
    .input(caseQuery)
    .query(async ({ ctx, input }) => ctx.compute(listColumns, await addReader(ctx, input))),

  filters: readProcedure()
    .input(caseQuery)
    .query(async ({ ctx, input }) => ctx.compute(sayFilters, await addReader(ctx, input))),

  distributions: readProcedure()
    .input(caseQuery)
    .query(async ({ ctx, input }) =>
      ctx.compute(measureDistributions, await addReader(ctx, input)),
    ),

  /** The file in parts, each in Base64. It needs a link that streams. */
  export: readProcedure()
    .input(selection.extend({ format: z.enum(['csv', 'xlsx']) }))
    .query(async ({ ctx, input, signal }) => {
      const request = await addReader(ctx, input);
      const lengthy = await isLargeConcept(ctx.view, input.concept);
      const file = await streamFile(
        (options) => ctx.compute(exportCases, request, { ...options, lengthy }),
        signal,
      );
      return encodeParts(file);
    }),

  draftRule: readProcedure()
    .input(caseQuery.extend({ outcome: answer.optional() }))
    .query(async ({ ctx, input }) => ctx.compute(draftRule, await addReader(ctx, input))),

  find: readProcedure()
    .input(z.object({ concept, case: z.string().max(LIMITS.queryLength) }))
    .query(async ({ ctx, input }) => {
      const scope = { concept: input.concept, inquiry: null };
      return (await findCase(ctx.view, scope, input.case)) ?? null;
    }),

  get: readProcedure()
    .input(oneCase)
    .query(async ({ ctx, input }) => {
      const { view, viewer } = ctx;
      const scope = { concept: input.concept, inquiry: null };
      const [found] = await instancesNamed(view, scope, [input.instance]);
      const find = requireFound(found, 'such case').text;
      const [explained, history, listed] = await Promise.all([
        ctx.compute(explainCase, { ...input, viewer }),
        loadCaseHistory(view, { ...input, viewer }),
        listCasesWithAnswers(ctx, { ...scope, list: 'all', limit: 1, find }),
      ]);
      const [item] = listed.items;
      // That list is made for reviewers. Of a hidden case, not even when it was answered is told here.
      const blank = { version: 0, flagged: false };
      return {
        ...explained,
        standing: item?.hidden ? { ...item, ...blank } : (item ?? null),
        history: await narrateEvents(ctx, history),
      };
    }),

  answerInBulk: commandProcedure('contribute')
    .meta(rest('POST', '/concepts/{concept}/rows/answer', 'Give one answer to many cases'))
    .input(selection.extend({ answer, note: note.max(LIMITS.nameLength).optional() }))
    .output(z.object({ bulk: z.int().nullable(), answered: z.int(), disputed: z.int() }))
    .mutation(async ({ ctx, input }) => {
      const events = await runOnSelection(ctx, answerInBulk, input);
      const bulk = events.find((event) => BulkAnswered.is(event));
      const disputes = events.filter((event) => DisputeChanged.is(event) && event.data.disputed);
      return {
        bulk: bulk?.position ?? null,
        answered: bulk?.data.instances.length ?? 0,
        disputed: disputes.length,
      };
    }),

  bulkAnswers: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => listBulkAnswers(ctx.view, input.concept, ctx.viewer.id)),

  undoBulkAnswer: commandProcedure('contribute')
    .meta(rest('POST', '/concepts/{concept}/rows/undo', 'Undo one of your bulk answers'))
    .input(z.object({ concept, bulk: id }))
    .output(z.object({ undone: z.int() }))
    .mutation(async ({ ctx, input }) => {
      const events = await ctx.run(undoBulkAnswer, input);
      return { undone: events.find((event) => BulkAnswerUndone.is(event))?.data.cases ?? 0 };
    }),

  sendToQueue: commandProcedure('curate')
    .input(selection)
    .mutation(async ({ ctx, input }) => {
      const events = await runOnSelection(ctx, sendToQueue, input);
      return countSent(
        input,
        events.filter((event) => InstancesRequested.is(event)),
      );
    }),

  assign: commandProcedure('curate')
    .input(selection.extend({ members: z.array(z.uuid()).min(1).max(200) }))
    .mutation(async ({ ctx, input }) => {
      const events = await runOnSelection(ctx, assignChosenCases, input);
      return countSent(
        input,
        events.filter((event) => InstancesAssigned.is(event)),
      );
    }),

  views: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => listSavedViews(ctx.view, input.concept)),

  saveView: commandProcedure('contribute')
    .input(caseQuery.extend({ name }))
    .output(receipt)
    .mutation(({ ctx, input }) =>
      ctx
        .run(saveView, { concept: input.concept, name: input.name, query: writeCaseQuery(input) })
        .then(makeReceipt),
    ),

  removeView: commandProcedure('contribute')
    .input(z.object({ concept, name }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(removeView, input).then(makeReceipt)),

  blindness: readProcedure()
    .input(z.object({ concept }))
    .query(async ({ ctx, input }) => ({
      blind: !(await loadConcept(ctx.view, input.concept)).isUnblinded,
    })),

  setBlindness: commandProcedure('curate')
    .meta(rest('POST', '/concepts/{concept}/blindness', 'Turn blind answering on or off'))
    .input(z.object({ concept, blind: z.boolean() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setBlindness, input).then(makeReceipt)),
});
