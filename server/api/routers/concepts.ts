import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { className, newClasses, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import {
  addClass,
  declareConcept,
  setGuidelines,
  setWorkflow,
  supervise,
} from '@/server/workspace/data/concepts/commands';
import { loadConcept, concepts, guidelines } from '@/server/workspace/data/concepts/concepts';
import { conceptKind, workflow } from '@/server/workspace/data/concepts/events';
import { list } from '@/server/workspace/core/view';
import { assignCases, unassignCases } from '@/server/workspace/labelling/labels/assignment';
import { addInstances } from '@/server/workspace/labelling/labels/commands';
import { readCases } from '@/server/workspace/labelling/labels/typed-cases';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, name, note, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const named = z.object({ concept });

const described = z.object({
  id: z.string(),
  kind: conceptKind,
  /** The answers that a case can be given: each as the API takes it, and as people read it. */
  answers: z.array(z.object({ value: z.string(), name: z.string() })),
  hasClasses: z.boolean(),
  workflow,
  supervisors: z.array(z.string()).readonly(),
});

const describe = ({ classes, ...rest }: Awaited<ReturnType<typeof loadConcept>>) => ({
  ...rest,
  hasClasses: classes !== null,
  answers: (classes ?? YES_OR_NO).map((value) => ({ value, name: className(value) })),
});

export const conceptsRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/concepts', 'List the concepts'))
    .output(z.array(described))
    .query(async ({ ctx }) => (await list(ctx.view, concepts)).map(describe)),

  get: readProcedure()
    .meta(rest('GET', '/concepts/{concept}', 'A concept, with its workflow and guidelines'))
    .input(named)
    .output(described.extend({ guidelines: z.string() }))
    .query(async ({ ctx: { view }, input }) => ({
      ...describe(await loadConcept(view, input.concept)),
      guidelines: (await view.get(guidelines, input.concept)) ?? '',
    })),

  declare: commandProcedure('curate')
    .meta(
      rest('POST', '/concepts', 'Declare a concept. With classes, its last argument is the class'),
    )
    .input(
      named.extend({
        kind: conceptKind.default('definition'),
        classes: z.array(name).min(2).max(LIMITS.conceptClasses).optional(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input: { concept, kind, classes } }) =>
      ctx
        .run(declareConcept, { concept, kind, classes: classes ? newClasses([], classes) : null })
        .then(makeReceipt),
    ),

  addClass: commandProcedure('curate')
    .input(named.extend({ name }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(addClass, input).then(makeReceipt)),

  addCases: commandProcedure('curate')
    .meta(rest('POST', '/concepts/{concept}/cases', 'Add cases, written in Prolog'))
    .input(named.extend({ text: z.string().max(500_000) }))
    .output(receipt)
    .mutation(async ({ ctx, input: { concept, text } }) => {
      const texts = readCases(await loadConcept(ctx.view, concept), text);
      return makeReceipt(await ctx.run(addInstances, { concept, texts }));
    }),

  setWorkflow: commandProcedure('curate')
    .meta(rest('POST', '/concepts/{concept}/workflow', 'Set the overlap, the policy or the queue'))
    .input(
      workflow
        .extend({
          overlap: z.int().min(1).max(LIMITS.overlap),
          goldEvery: z.int().min(0).max(1000),
        })
        .partial()
        .extend({ concept }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setWorkflow, input).then(makeReceipt)),

  setGuidelines: commandProcedure('curate')
    .meta(rest('POST', '/concepts/{concept}/guidelines', 'Set the guidelines'))
    .input(named.extend({ guidelines: note }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setGuidelines, input).then(makeReceipt)),

  supervise: commandProcedure('review')
    .input(named)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(supervise, input).then(makeReceipt)),

  assign: commandProcedure('curate')
    .meta(rest('POST', '/concepts/{concept}/assign', 'Share cases out among members'))
    .input(
      named.extend({
        members: z.array(z.uuid()).min(1).max(200),
        count: z.int().min(1).max(LIMITS.casesAtOnce),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(assignCases, input).then(makeReceipt)),

  unassign: commandProcedure('curate')
    .input(named.extend({ member: z.uuid() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(unassignCases, input).then(makeReceipt)),
});
