import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { className, newClasses, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import {
  declareConcept,
  setGuidelines,
  setWorkflow,
  supervise,
} from '@/server/workspace/data/concepts/commands';
import {
  listFormerNames,
  listOfferedClasses,
} from '@/server/workspace/data/concepts/class-changes';
import { findGroup } from '@/server/workspace/data/concepts/groups';
import {
  type Concept,
  loadConcept,
  concepts,
  getGuidelinesVersion,
  guidelines,
} from '@/server/workspace/data/concepts/concepts';
import { conceptKind, workflow } from '@/server/workspace/data/concepts/events';
import { list, type View } from '@/server/workspace/core/view';
import { addClass } from '@/server/workspace/labelling/classes/commands';
import { assignCases, unassignCases } from '@/server/workspace/labelling/labels/assignment';
import { addInstances } from '@/server/workspace/labelling/labels/commands';
import { readCases } from '@/server/workspace/labelling/labels/typed-cases';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, name, note, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const named = z.object({ concept });

const answer = z.object({ value: z.string(), name: z.string() });

const described = z.object({
  id: z.string(),
  kind: conceptKind,
  /** The answers that a case can be given: each as the API takes it, and as people read it. */
  answers: z.array(answer),
  retired: z.array(answer).describe('Classes that keep their cases, but are no longer offered'),
  formerNames: z
    .array(answer.extend({ now: z.string() }))
    .describe('Earlier names of classes, which are still understood'),
  guidelinesVersion: z.int().describe('Send it as `guidelines` with an answer'),
  group: z
    .object({
      name: z.string(),
      boxes: z.array(z.object({ concept: z.string(), name: z.string() })),
    })
    .nullable()
    .describe('The tick boxes that one card answers together, if this concept is one of them'),
  hasClasses: z.boolean(),
  workflow,
  supervisors: z.array(z.string()).readonly(),
});

const nameClass = (value: string) => ({ value, name: className(value) });

async function describe(view: View, concept: Concept) {
  const [group, holder] = await Promise.all([
    findGroup(view, concept),
    loadConcept(view, concept.group ?? concept.id),
  ]);
  return {
    ...concept,
    hasClasses: concept.classes !== null,
    answers: (concept.classes ? listOfferedClasses(concept) : YES_OR_NO).map(nameClass),
    retired: (concept.retired ?? []).map(nameClass),
    formerNames: listFormerNames(concept).map(({ name, now }) => ({ ...nameClass(name), now })),
    guidelinesVersion: getGuidelinesVersion(holder),
    group: group ?? null,
  };
}

export const conceptsRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/concepts', 'List the concepts'))
    .output(z.array(described))
    .query(async ({ ctx: { view } }) =>
      Promise.all((await list(view, concepts)).map((one) => describe(view, one))),
    ),

  get: readProcedure()
    .meta(rest('GET', '/concepts/{concept}', 'A concept, with its workflow and guidelines'))
    .input(named)
    .output(described.extend({ guidelines: z.string() }))
    .query(async ({ ctx: { view }, input }) => {
      const found = await loadConcept(view, input.concept);
      const text = await view.get(guidelines, found.group ?? found.id);
      return { ...(await describe(view, found)), guidelines: text ?? '' };
    }),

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
    .meta(rest('POST', '/concepts/{concept}/classes', 'Add a class'))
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
    .input(named.extend({ guidelines: note, replaces: z.string().optional() }))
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
