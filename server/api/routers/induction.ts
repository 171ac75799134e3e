import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { requireEvent } from '@/server/workspace/core/event';
import { requireFound } from '@/server/workspace/core/view';
import {
  resumeQuestions,
  skipQuestion,
  weighVerdict,
} from '@/server/workspace/inquiries/induction/commands';
import { SolutionAnalysed } from '@/server/workspace/inquiries/induction/events';
import {
  inquiryBySolution,
  openInquiryOn,
} from '@/server/workspace/inquiries/induction/inductions';
import { inductionOverview } from '@/server/workspace/inquiries/induction/overview';
import { analyseSolution, startInduction } from '@/server/workspace/inquiries/induction/start';
import { suggestRules } from '@/server/workspace/inquiries/induction/suggestions';
import { loadQuery } from '@/server/workspace/data/queries/queries';
import { resultChoice } from '@/server/workspace/inquiries/inquiry/mode';
import { commandProcedure, readProcedure } from '../procedures';
import { propose } from '../propose-from-inquiry';
import { created, id, name, note, receipt, makeReceipt, rest, ruleSentence } from '../schemas';
import { router } from '../trpc';

const solution = { query: id, solution: z.int().min(1).max(LIMITS.solutions) };

/** What a script needs of the overview. It answers the question as it does any other case. */
const state = z.object({
  concept: z.string(),
  stage: z.enum([
    'searching',
    'question',
    'converged',
    'exhausted',
    'gave-up',
    'conflict',
    'stopped',
    'unfounded',
  ]),
  question: z
    .object({
      id: z.string(),
      instance: ruleSentence,
      reason: z.object({ changes: z.string(), ifYes: z.string(), ifNo: z.string() }),
    })
    .nullable(),
  specific: ruleSentence,
  general: z.array(ruleSentence),
  variables: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      status: z.string(),
      narrowest: z.string(),
      widest: z.string(),
    }),
  ),
  candidates: z.array(
    z.object({
      rule: resultChoice.shape.rule.unwrap(),
      full: ruleSentence,
      short: ruleSentence.nullable(),
    }),
  ),
});

export const inductionRouter = router({
  start: commandProcedure('contribute')
    .meta(rest('POST', '/inductions', 'Start an inquiry from an accepted solution'))
    .input(z.object({ ...solution, ranges: z.boolean().default(true) }))
    .output(created)
    .mutation(async ({ ctx, input }) => {
      const { id: at } = await loadQuery(ctx.view, input.query);
      const events = await ctx.run(
        startInduction,
        await ctx.compute(analyseSolution, input, { at }),
      );
      if (events.length > 0) return { id: requireEvent(events, SolutionAnalysed).data.inquiry };
      return {
        id: requireFound(
          await ctx.view.get(inquiryBySolution, [input.query, input.solution]),
          'such inquiry',
        ),
      };
    }),

  openOn: readProcedure()
    .input(z.object(solution))
    .query(async ({ ctx, input }) => ({ inquiry: await openInquiryOn(ctx.view, input) })),

  overview: readProcedure()
    .input(z.object({ inquiry: id }))
    .query(({ ctx, input: { inquiry } }) =>
      ctx.compute(inductionOverview, { inquiry, viewer: ctx.viewer }),
    ),

  state: readProcedure()
    .meta(
      rest('GET', '/inductions/{inquiry}', 'The boundaries and the open question of an inquiry'),
    )
    .input(z.object({ inquiry: id }))
    .output(state)
    .query(({ ctx, input: { inquiry } }) =>
      ctx.compute(inductionOverview, { inquiry, viewer: ctx.viewer }),
    ),

  skip: commandProcedure('contribute')
    .meta(rest('POST', '/inductions/{inquiry}/skip', 'Ask for another question instead'))
    .input(z.object({ inquiry: id, instance: z.string().max(64) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(skipQuestion, input).then(makeReceipt)),

  resume: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/inductions/{inquiry}/resume',
        'Look for more questions, skipped ones included',
      ),
    )
    .input(z.object({ inquiry: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(resumeQuestions, input).then(makeReceipt)),

  weigh: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/inductions/{inquiry}/verdicts',
        'Count a verdict as evidence, or leave it out',
      ),
    )
    .input(z.object({ inquiry: id, verdict: id, counts: z.boolean() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(weighVerdict, input).then(makeReceipt)),

  /** Kept for programs that were written before `inquiries.propose`. */
  propose: commandProcedure('contribute')
    .meta(rest('POST', '/inductions/{inquiry}/propose', 'Propose the induced rule for review'))
    .input(
      z.object({
        inquiry: id,
        title: name,
        description: note.default(''),
        rule: resultChoice.shape.rule.unwrap().default('best'),
        form: resultChoice.shape.form.unwrap().default('full'),
        seen: z.string().max(LIMITS.eventBytes).optional(),
      }),
    )
    .output(created)
    .mutation(({ ctx, input: { seen, ...input } }) =>
      propose(ctx, { ...input, seen: seen === undefined ? undefined : [seen] }),
    ),

  suggestions: readProcedure().query(({ ctx }) => ctx.compute(suggestRules, {})),
});
