import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { requireEvent } from '@/server/workspace/core/event';
import {
  renameClass,
  reorderClasses,
  retireClass,
  splitClass,
} from '@/server/workspace/labelling/classes/commands';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { describeOutdatedRules, proposeFollowing } from '@/server/workspace/review/classes/follow';
import { classChange, previewClassChange } from '@/server/workspace/review/classes/preview';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, created, makeReceipt, name, receipt, rest } from '../schemas';
import { router } from '../trpc';

const named = z.object({ concept });
/** A class that a label column brought may be longer than a name that is typed. */
const existing = z.string().trim().min(1, 'Name the class.').max(1000);
const post = (action: string, summary: string) =>
  rest('POST', `/concepts/{concept}/classes/${action}`, summary);

export const classesRouter = router({
  rename: commandProcedure('curate')
    .meta(post('rename', 'Rename a class. Renaming it to an existing class merges the two'))
    .input(
      named.extend({
        from: existing,
        to: existing,
        merge: z
          .boolean()
          .optional()
          .describe('False refuses a merge, and true refuses a new name.'),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(renameClass, input).then(makeReceipt)),

  retire: commandProcedure('curate')
    .meta(post('retire', 'Stop offering a class, or offer it again'))
    .input(named.extend({ class: existing, retired: z.boolean().default(true) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(retireClass, input).then(makeReceipt)),

  reorder: commandProcedure('curate')
    .meta(post('reorder', 'Put the classes in another order'))
    .input(named.extend({ order: z.array(existing).max(LIMITS.classes) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(reorderClasses, input).then(makeReceipt)),

  split: commandProcedure('curate')
    .meta(post('split', 'Split a class, and send its cases back to the queue'))
    .input(named.extend({ from: existing, into: z.array(name).min(2).max(LIMITS.conceptClasses) }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(splitClass, input).then(makeReceipt)),

  preview: readProcedure('curate')
    .input(named.extend({ change: classChange }))
    .query(({ ctx, input }) => ctx.compute(previewClassChange, input)),

  counts: readProcedure('audit')
    .input(named)
    .query(
      async ({ ctx, input }) => (await loadProgress(ctx.view, { ...input, inquiry: null })).labels,
    ),

  outdatedRules: readProcedure()
    .input(named)
    .query(({ ctx, input }) => describeOutdatedRules(ctx.view, input.concept)),

  propose: commandProcedure('contribute')
    .meta(post('propose', 'Propose that the released rules follow the changed classes'))
    .input(named)
    .output(created)
    .mutation(async ({ ctx, input }) => ({
      id: requireEvent(await ctx.run(proposeFollowing, input), ProposalOpened).position,
    })),
});
