import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { lastSeen, markSeen, readHistory } from '@/server/store/history';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { requireFound, list } from '@/server/workspace/core/view';
import { hidesAnswerer } from '@/server/workspace/labelling/labels/blindness';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { catalogue } from '@/server/workspace/registry';
import { findCases } from '../audit/find-cases';
import { instance, told } from '../audit/schemas';
import { searchHistory } from '../audit/search-history';
import { narrateEvents } from '../people';
import { readProcedure } from '../procedures';
import { concept, id, paging, rest } from '../schemas';
import { router } from '../trpc';

const MOST_COUNTED = 100;

const instant = z.iso.datetime({ offset: true });

export const historyRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/events', 'List events in sentences, newest first'))
    .input(
      z.object({
        member: z.uuid().toLowerCase().optional(),
        type: z
          .string()
          .regex(/^\w{1,100}$/)
          .optional(),
        concept: concept.optional(),
        instance: instance.optional().describe('With `concept`: only the events about this case.'),
        search: z
          .string()
          .max(LIMITS.searchLength)
          .optional()
          .describe(
            'Only events whose sentence or note holds all these words. A search reads a limited stretch of the log, so a page may be short or empty and still have a `nextCursor`.',
          ),
        routine: z
          .boolean()
          .default(true)
          .describe('False leaves out single decisions, and the events that come with them.'),
        from: instant.optional(),
        until: instant.optional(),
        since: id.optional(),
        cursor: id.nullish(),
        limit: paging.limit,
      }),
    )
    .output(z.object({ items: z.array(told), nextCursor: z.int().nullable() }))
    .query(async ({ ctx, input }) => {
      if (input.instance !== undefined || input.search?.trim()) return searchHistory(ctx, input);
      const { events, nextCursor } = await readHistory(ctx.database, ctx.view, input);
      return { items: await narrateEvents(ctx, events), nextCursor };
    }),

  event: readProcedure()
    .meta(rest('GET', '/events/{position}', 'Read one event in full'))
    .input(z.object({ position: id }))
    .output(
      told.extend({
        version: z.int(),
        cause: z.object({
          command: z.string(),
          id: z.string(),
          event: z.int().optional(),
          request: z.string().optional(),
        }),
        previous: z.string(),
        hash: z.string(),
        data: z.unknown(),
      }),
    )
    .query(async ({ ctx, input: { position } }) => {
      const event = requireFound((await ctx.view.events([position]))[0], `event ${position}`);
      const inWords = requireFound((await narrateEvents(ctx, [event]))[0], `event ${position}`);
      if (!inWords.concealed) return { ...event, ...inWords };
      throw new PrecedentError(
        'forbidden',
        (await hidesAnswerer(ctx.view, ctx.viewer, event))
          ? 'This concept hides from annotators who gave which answer.'
          : 'You will see this once you have answered the case yourself.',
      );
    }),

  findCases: readProcedure()
    .input(z.object({ search: z.string().max(LIMITS.searchLength), concept: concept.optional() }))
    .query(({ ctx, input }) => findCases(ctx, input.search, input.concept)),

  nameCase: readProcedure()
    .input(z.object({ concept, instance }))
    .query(async ({ ctx, input: { concept, instance } }) => {
      const [found] = await instancesNamed(ctx.view, { concept, inquiry: null }, [instance]);
      return readCaseId(requireFound(found, 'such case').text);
    }),

  filters: readProcedure().query(async ({ ctx }) => ({
    types: [...catalogue.events.keys()].sort(),
    concepts: (await list(ctx.view, concepts)).map((one) => one.id),
  })),

  /** How many events have come after a position, single decisions apart. It stops counting at a page. */
  countSince: readProcedure()
    .input(z.object({ since: id }))
    .query(async ({ ctx, input: { since } }) => {
      const filter = { since, routine: false, limit: MOST_COUNTED };
      const { events, nextCursor } = await readHistory(ctx.database, ctx.view, filter);
      return { count: events.length, hasMore: nextCursor !== null };
    }),

  lastSeen: readProcedure().query(({ ctx }) =>
    lastSeen(ctx.database, ctx.view.workspace, ctx.viewer.id),
  ),

  markSeen: readProcedure()
    .input(z.object({ position: id }))
    .mutation(({ ctx: { database, view, viewer }, input }) =>
      markSeen(database, view.workspace, viewer.id, Math.min(input.position, view.position)),
    ),
});
