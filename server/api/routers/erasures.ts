import { z } from 'zod';
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { resolveSelection } from '@/server/workspace/cases/selection';
import { CasesErased, erasureFinding } from '@/server/workspace/core/erasure-events';
import { type DataOf, type RecordedEvent, requireEvent } from '@/server/workspace/core/event';
import { latestPage, requireFound } from '@/server/workspace/core/view';
import { eraseCases, prepareErasure, previewErasure } from '@/server/workspace/erasure/commands';
import { loadRetention, setRetention } from '@/server/workspace/erasure/retention';
import { addReader } from '../cases/requests';
import { selection } from '../cases/schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, id, makePageSchema, makeReceipt, note, paging, receipt, rest } from '../schemas';
import { router } from '../trpc';

/** How often an erasure is planned before it gives way to people who keep working on its cases. */
const ATTEMPTS = 3;
const LONGEST_RETENTION_DAYS = 36_500;

const cases = z.object({
  concept,
  ids: z
    .array(z.union([z.string().trim().min(1).max(1000), z.int()]))
    .min(1, 'Name at least one case.')
    .max(LIMITS.casesAtOnce)
    .describe('The ids of the cases, as in their table.'),
});
const toRequest = ({ concept, ids }: z.infer<typeof cases>) => ({ concept, ids: ids.map(String) });

const findings = z.array(erasureFinding).readonly();
const effects = z.object({
  ids: z.array(z.string()).readonly(),
  erased: findings,
  remaining: findings,
});
const erasure = effects.extend({
  id: z.int(),
  concept: z.string(),
  reason: z.string(),
  by: z.string().nullable(),
  time: z.string(),
});
const days = z.int().min(1).max(LONGEST_RETENTION_DAYS).nullable();

function describeErasure({
  position,
  actor,
  time,
  data,
}: RecordedEvent<DataOf<typeof CasesErased>>) {
  return { ...data, id: position, by: actor, time };
}

export const erasuresRouter = router({
  preview: commandProcedure('manage')
    .meta(
      rest(
        'POST',
        '/erasures/preview',
        'See what erasing cases would destroy and leave. Nothing changes',
      ),
    )
    .input(cases.extend({ reason: note.optional() }))
    .output(effects)
    .mutation(({ ctx, input }) => ctx.compute(previewErasure, toRequest(input))),

  /** For the pages, which name cases by their ids or by a selection in the case table. */
  previewChosen: readProcedure('manage')
    .input(selection.extend({ ids: cases.shape.ids.optional() }))
    .query(async ({ ctx, input: { ids, ...selected } }) => {
      const chosen = ids ?? (await ctx.compute(resolveSelection, await addReader(ctx, selected)));
      return ctx.compute(previewErasure, toRequest({ concept: selected.concept, ids: chosen }));
    }),

  erase: commandProcedure('manage')
    .meta(rest('POST', '/erasures', 'Erase the values of cases for good'))
    .input(cases.extend({ reason: note.min(1, 'Give a reason.') }))
    .output(erasure)
    .mutation(async ({ ctx, input }) => {
      let events = await ctx.earlier(eraseCases);
      for (let attempt = 1; events.length === 0; attempt++) {
        const plan = await ctx.compute(prepareErasure, toRequest(input));
        try {
          events = await ctx.run(eraseCases, { ...plan, reason: input.reason });
        } catch (error) {
          const isOutdated = isPrecedentError(error) && error.code === 'conflict';
          if (!isOutdated || attempt === ATTEMPTS) throw error;
        }
      }
      return describeErasure(requireEvent(events, CasesErased));
    }),

  list: readProcedure('audit')
    .meta(rest('GET', '/erasures', 'List erasures, newest first'))
    .input(z.object(paging))
    .output(makePageSchema(erasure))
    .query(async ({ ctx, input }) => {
      const { items, nextCursor } = await latestPage(ctx.view, CasesErased, input);
      return { items: items.map(describeErasure), nextCursor };
    }),

  get: readProcedure('audit')
    .meta(rest('GET', '/erasures/{erasure}', 'Read what an erasure destroyed and left'))
    .input(z.object({ erasure: id }))
    .output(erasure)
    .query(async ({ ctx, input }) => {
      const found = (await ctx.view.events([input.erasure])).find((event) => CasesErased.is(event));
      return describeErasure(requireFound(found, `erasure ${input.erasure}`));
    }),

  retention: readProcedure()
    .meta(rest('GET', '/settings/retention', 'Read for how long the values of decisions are kept'))
    .output(z.object({ days }))
    .query(({ ctx }) => loadRetention(ctx.view)),

  setRetention: commandProcedure('manage')
    .meta(
      rest(
        'POST',
        '/settings/retention',
        'Erase the values of decisions after some days, or with null never',
      ),
    )
    .input(z.object({ days }))
    .output(receipt)
    .mutation(({ ctx, input: { days } }) => ctx.run(setRetention, { days }).then(makeReceipt)),
});
