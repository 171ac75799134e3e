import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { narrate } from '@/server/workspace/audit/history/narrate';
import { describeClass, setExample } from '@/server/workspace/labelling/guidelines/commands';
import {
  describeExamples,
  listGuidelineEvents,
  readGuidelines,
} from '@/server/workspace/labelling/guidelines/read';
import { catalogue } from '@/server/workspace/registry';
import { instanceId } from '../labels/schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, id, makeReceipt, note, receipt, rest } from '../schemas';
import { router } from '../trpc';

const version = z.object({ concept, version: id.optional() });
const namedClass = z.object({ concept, class: z.string().min(1).max(1000) });

export const guidelinesRouter = router({
  get: readProcedure()
    .meta(
      rest('GET', '/concepts/{concept}/guidelines', 'The guidelines, now or in an earlier version'),
    )
    .input(version)
    .output(
      z.object({
        version: z.int(),
        latest: z.int(),
        text: z.string(),
        classes: z.array(
          z.object({
            value: z.string(),
            name: z.string(),
            isRetired: z.boolean(),
            description: z.string(),
            examples: z.array(z.string()).describe('The ids of its example cases'),
            concept: z.string().describe('The concept that the examples are cases of'),
            label: z.string().describe('The label that the examples have'),
          }),
        ),
      }),
    )
    .query(({ ctx, input }) => readGuidelines(ctx.view, input)),

  /** A page passes the examples' `ids` only to tell its cached answers apart. */
  examples: readProcedure()
    .input(version.extend({ ...namedClass.shape, ids: z.array(instanceId).max(1000).optional() }))
    .query(({ ctx, input }) => ctx.compute(describeExamples, input)),

  versions: readProcedure()
    .input(z.object({ concept }))
    .query(async ({ ctx: { view, viewer }, input }) => {
      const made = await listGuidelineEvents(view, input.concept, LIMITS.pageSize);
      const events = made.map(({ event }) => event);
      const told = await narrate(catalogue, { view, viewer, names: new Map() }, events);
      return told.map(({ actor, time, text }, at) => ({
        version: made[at]!.version,
        ...{ actor, time, text },
      }));
    }),

  describe: commandProcedure('curate')
    .meta(
      rest(
        'POST',
        '/concepts/{concept}/classes/describe',
        'Say in the guidelines what a class means',
      ),
    )
    .input(namedClass.extend({ description: note, replaces: z.string().optional() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(describeClass, input).then(makeReceipt)),

  setExample: commandProcedure('review')
    .meta(
      rest(
        'POST',
        '/concepts/{concept}/classes/example',
        'Show a case as an example of its class, or stop that',
      ),
    )
    .input(namedClass.extend({ instance: instanceId, isExample: z.boolean().default(true) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setExample, input).then(makeReceipt)),
});
