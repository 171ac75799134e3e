import { z } from 'zod';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { LIMITS } from '@/server/limits';
import { readJobStanding } from '@/server/store/progress';
import { concepts, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { conceptWishes, loadWishes } from '@/server/workspace/data/concepts/wishes';
import { requireEvent } from '@/server/workspace/core/event';
import { list } from '@/server/workspace/core/view';
import { InquiryStarted } from '@/server/workspace/inquiries/inquiry/events';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { adviseOnMethods } from '@/server/workspace/inquiries/learning/advice';
import {
  cancelLearning,
  chooseMethod,
  DEFAULT_FOLDS,
  learnAgain,
  startLearning,
} from '@/server/workspace/inquiries/learning/commands';
import { learnFromLabels } from '@/server/workspace/inquiries/learning/job';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { CASE_LISTS, listCases, showResult } from '@/server/workspace/inquiries/learning/show';
import { listUsableColumns, setWishes } from '@/server/workspace/inquiries/learning/wishes';
import { reportGroupsOfResult } from '@/server/workspace/review/impact/by-group/report';
import { listInquiryProposals } from '@/server/workspace/review/proposals/inquiry-standing';
import {
  listStartingPoints,
  loadStartingPoint,
  renewStartingPoint,
} from '@/server/workspace/review/proposals/starting-points';
import { casePage, learningRun, methodAdvice } from '../learning-schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { propose } from '../propose-from-inquiry';
import { makeThreadClaim, sample } from '../rule-schemas';
import { concept, created, id, name, note, paging, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const inquiry = z.object({ inquiry: id });

const settings = z.record(
  name,
  z.union([z.boolean(), z.number(), name, z.array(name).max(LIMITS.pageSize)]),
);
const folds = z
  .int()
  .min(0)
  .max(LIMITS.folds)
  .refine((count) => count !== 1, 'Use at least 2 folds, or 0 for no cross-validation.');

export const learningRouter = router({
  concepts: readProcedure().query(async ({ ctx: { view } }) => {
    const all = await list(view, concepts, { limit: LIMITS.pageSize });
    return Promise.all(
      all.map(async ({ id, kind }) => {
        const { labelled } = await loadProgress(view, { concept: id, inquiry: null });
        return { id, kind, labelled };
      }),
    );
  }),

  methods: readProcedure()
    .meta(
      rest('GET', '/learning/methods', 'List the methods, and say which suits a concept and why'),
    )
    .input(z.object({ concept, everyMode: z.boolean().default(false) }))
    .output(z.array(methodAdvice))
    .query(({ ctx, input }) =>
      ctx.compute(adviseOnMethods, { concept: input.concept, everyMode: input.everyMode }),
    ),

  startingPoints: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => listStartingPoints(ctx.view, input.concept)),

  wishes: readProcedure()
    .meta(rest('GET', '/concepts/{concept}/wishes', 'Get what the team wants of a concept’s rules'))
    .input(z.object({ concept }))
    .output(conceptWishes)
    .query(async ({ ctx: { view }, input }) =>
      loadWishes(view, (await loadConcept(view, input.concept)).id),
    ),

  usableColumns: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => listUsableColumns(ctx.view, input.concept)),

  setWishes: commandProcedure('curate')
    .meta(
      rest(
        'POST',
        '/concepts/{concept}/wishes',
        'Set the costs of mistakes, a cap on rules, barred columns, or when to ask a person',
      ),
    )
    .input(conceptWishes.partial().extend({ concept }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setWishes, input).then(makeReceipt)),

  start: commandProcedure('contribute')
    .meta(rest('POST', '/learning', 'Start an inquiry that learns rules from a concept’s labels'))
    .input(
      z.object({
        concept,
        method: name.default(DEFAULT_METHOD),
        settings: settings.default({}),
        seed: z.int32().default(1),
        folds: folds.default(DEFAULT_FOLDS),
        startFrom: z
          .union([z.enum(['in-force', 'basic', 'nothing']), id])
          .default('in-force')
          .describe('The rules to start from. A number is the id of an open proposal.'),
      }),
    )
    .output(created)
    .mutation(async ({ ctx, input }) => {
      const choice = await chooseMethod(input.method, input.settings, input.seed);
      const events = await ctx.run(startLearning, {
        ...choice,
        concept: input.concept,
        folds: input.folds,
        start: await loadStartingPoint(ctx.view, input.concept, input.startFrom),
      });
      return { id: requireEvent(events, InquiryStarted).position };
    }),

  get: readProcedure()
    .meta(rest('GET', '/learning/{inquiry}', 'Get the progress or the result of learning'))
    .input(inquiry)
    .output(learningRun)
    .query(async ({ ctx: { view, database }, input }) => {
      const run = await loadLearningRun(view, input.inquiry);
      const { status, requestedBy, finished, message = null } = run;
      const job = { workspace: view.workspace, job: learnFromLabels.name, cause: run.id };
      const [standing, result, { labelled }, proposals] = await Promise.all([
        status === 'pending' ? readJobStanding(database, job) : { progress: null, waiting: null },
        finished ? showResult(view, finished) : null,
        loadProgress(view, { concept: run.concept, inquiry: null }),
        listInquiryProposals(view, input.inquiry),
      ]);
      return {
        run: run.id,
        folds: run.folds,
        status,
        requestedBy,
        message,
        proposal: proposals.findLast((proposal) => proposal > run.id) ?? null,
        ...standing,
        result,
        labelled,
      };
    }),

  cases: readProcedure()
    .meta(rest('GET', '/learning/{inquiry}/cases', 'List the cases behind a rule or a finding'))
    .input(
      inquiry.extend({
        list: z.enum(CASE_LISTS),
        index: id.default(0),
        cursor: id.nullish(),
        limit: paging.limit,
      }),
    )
    .output(casePage)
    .query(({ ctx, input }) =>
      ctx.compute(listCases, { ...input, viewer: ctx.viewer, offset: input.cursor ?? 0 }),
    ),

  again: commandProcedure('contribute')
    .meta(rest('POST', '/learning/{inquiry}/again', 'Learn again from the labels as they are now'))
    .input(
      inquiry.extend({
        ruleCount: z
          .int()
          .min(1)
          .max(LIMITS.proposalRules)
          .optional()
          .describe('A point of the result’s curve, to take in place of the method’s own choice.'),
      }),
    )
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const start = await renewStartingPoint(ctx.view, input.inquiry);
      return makeReceipt(await ctx.run(learnAgain, { ...input, start }));
    }),

  cancel: commandProcedure('contribute')
    .meta(rest('POST', '/learning/{inquiry}/cancel', 'Cancel a learning job'))
    .input(inquiry)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(cancelLearning, input).then(makeReceipt)),

  /** A page passes the `run` only to tell its cached figures apart. */
  groups: readProcedure()
    .input(inquiry.extend({ run: z.int().optional(), sample }))
    .query(({ ctx, input, signal }) =>
      ctx.compute(reportGroupsOfResult, input, makeThreadClaim(input, signal)),
    ),

  /** Kept for programs that were written before `inquiries.propose`. */
  propose: commandProcedure('contribute')
    .meta(rest('POST', '/learning/{inquiry}/propose', 'Propose the learned rules for review'))
    .input(
      inquiry.extend({ run: id.optional(), title: name.optional(), description: note.optional() }),
    )
    .output(created)
    .mutation(async ({ ctx, input }) => {
      // This route proposes what `learning.get` shows, even if the inquiry has followed answers since.
      const run = input.run ?? (await loadLearningRun(ctx.view, input.inquiry)).id;
      return propose(ctx, { ...input, run });
    }),
});
