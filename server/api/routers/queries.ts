import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { readGoal } from '@/server/logic/syntax/read';
import { requireEvent } from '@/server/workspace/core/event';
import { latestPage, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { knowledgeVersion } from '@/server/workspace/data/sources/sources';
import { answerQuery, promotedSolution } from '@/server/workspace/data/queries/answer';
import { askQuery, judgeSolution, withdrawVerdict } from '@/server/workspace/data/queries/commands';
import { QueryAsked } from '@/server/workspace/data/queries/events';
import { buildQuery, completeValue } from '@/server/workspace/data/queries/form';
import {
  queryFrom,
  loadQuery,
  refuseErasedSolutions,
  verdictsOn,
  type Query,
} from '@/server/workspace/data/queries/queries';
import { listSolutions, prepareVerdict } from '@/server/workspace/data/queries/solutions';
import { listStarters } from '@/server/workspace/data/queries/suggestions';
import { explainFailure } from '@/server/workspace/data/queries/why-not';
import { askedQuery, judgedQuery, solutionPage } from '../knowledge-schemas';
import { commandProcedure, readProcedure } from '../procedures';
import {
  concept,
  created,
  id,
  makePageSchema,
  paging,
  receipt,
  makeReceipt,
  rest,
} from '../schemas';
import { router } from '../trpc';

const goal = z.string().max(LIMITS.queryLength);
const budget = z.int().min(1).max(LIMITS.askSteps.most).optional();
const solution = { query: id, solution: z.int().min(1).max(LIMITS.solutions) };

const inWords = (query: Query, phrasebook: Phrasebook) => ({
  ...query,
  sentence: phrasebook.goal(readGoal(query.goal)),
});

/** Has a task read the workspace as it stood when a query was asked. */
async function whenAsked(view: View, query: number) {
  const asked = await loadQuery(view, query);
  await refuseErasedSolutions(view, asked);
  return { at: asked.id };
}

export const queriesRouter = router({
  ask: commandProcedure('contribute')
    .meta(rest('POST', '/queries', 'Ask a query'))
    .input(z.object({ goal, budget }))
    .output(created)
    .mutation(async ({ ctx, input }) => {
      const events = await ctx.run(askQuery, await ctx.compute(answerQuery, input));
      return { id: requireEvent(events, QueryAsked).position };
    }),

  /** The query for a predicate's sentence with some of its blanks filled in. */
  build: readProcedure()
    .input(
      z.object({
        predicate: concept,
        values: z.array(z.string().max(LIMITS.noteLength)).max(LIMITS.tableColumns),
      }),
    )
    .query(({ ctx, input }) => ctx.compute(buildQuery, input)),

  completeValue: readProcedure()
    .input(z.object({ predicate: concept, index: id, typed: z.string().max(LIMITS.noteLength) }))
    .query(({ ctx, input }) => ctx.compute(completeValue, input)),

  starters: readProcedure().query(({ ctx }) => ctx.compute(listStarters, undefined)),

  list: readProcedure()
    .meta(rest('GET', '/queries', 'List past queries, newest first'))
    .input(z.object(paging))
    .output(makePageSchema(askedQuery))
    .query(async ({ ctx: { view }, input: { cursor, limit } }) => {
      const [{ items, nextCursor }, phrasebook] = await Promise.all([
        latestPage(view, QueryAsked, { cursor, limit }),
        loadPhrasebook(view),
      ]);
      return { items: items.map((event) => inWords(queryFrom(event), phrasebook)), nextCursor };
    }),

  get: readProcedure()
    .meta(rest('GET', '/queries/{query}', 'Read a query and its verdicts'))
    .input(z.object({ query: id }))
    .output(judgedQuery)
    .query(async ({ ctx: { view }, input }) => {
      const [query, verdicts, phrasebook, version] = await Promise.all([
        loadQuery(view, input.query),
        verdictsOn(view, input.query),
        loadPhrasebook(view),
        knowledgeVersion(view),
      ]);
      return { ...inWords(query, phrasebook), verdicts, outdated: version > query.id };
    }),

  solutions: readProcedure()
    .meta(rest('GET', '/queries/{query}/solutions', 'List solutions, smallest proof first'))
    .input(z.object({ query: id, cursor: id.nullish(), limit: paging.limit }))
    .output(solutionPage)
    .query(async ({ ctx, input: { query, cursor, limit } }) =>
      ctx.compute(
        listSolutions,
        { query, offset: cursor ?? 0, limit },
        await whenAsked(ctx.view, query),
      ),
    ),

  promotedSolution: readProcedure()
    .input(z.object({ query: id }))
    .query(async ({ ctx, input }) =>
      ctx.compute(promotedSolution, input, await whenAsked(ctx.view, input.query)),
    ),

  whyNot: readProcedure()
    .input(z.object({ query: id }))
    .query(async ({ ctx, input }) =>
      ctx.compute(explainFailure, input, await whenAsked(ctx.view, input.query)),
    ),

  judge: commandProcedure('contribute')
    .meta(
      rest('POST', '/queries/{query}/solutions/{solution}/verdict', 'Accept or reject a solution'),
    )
    .input(z.object({ ...solution, accepted: z.boolean() }))
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const judgement = await ctx.compute(
        prepareVerdict,
        input,
        await whenAsked(ctx.view, input.query),
      );
      return makeReceipt(await ctx.run(judgeSolution, judgement));
    }),

  withdraw: commandProcedure('contribute')
    .meta(rest('POST', '/queries/{query}/solutions/{solution}/withdraw', 'Take back a verdict'))
    .input(z.object(solution))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(withdrawVerdict, input).then(makeReceipt)),
});
