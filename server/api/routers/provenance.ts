import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { hashSchema } from '@/server/workspace/core/content';
import { findDependents } from '@/server/workspace/audit/provenance/dependents';
import { loadProposalEvidence } from '@/server/workspace/audit/provenance/evidence';
import { openFlags } from '@/server/workspace/audit/provenance/flags';
import { NODE_KINDS } from '@/server/workspace/audit/provenance/steps';
import { changedCasesSchema } from '@/server/workspace/audit/what-if/compare';
import { traceRule } from '@/server/workspace/audit/provenance/trace';
import { confirmRule } from '@/server/workspace/audit/provenance/watch';
import { PrecedentError } from '@/server/errors';
import { proofSentence } from '../knowledge-schemas';
import { narrateEvents } from '../people';
import { commandProcedure, readProcedure } from '../procedures';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { diffRows } from '../rule-schemas';
import { concept, id, note, receipt, makeReceipt, rest, ruleSentence } from '../schemas';
import { router } from '../trpc';
import { instance, ruleOrigins, told } from '../audit/schemas';

const member = z
  .uuid()
  .toLowerCase()
  .or(z.string().max(200).refine(nameImportedAnnotator))
  .optional();

function requireOne(given: readonly unknown[], choices: string): void {
  if (given.filter((one) => one !== undefined).length !== 1)
    throw new PrecedentError('bad-input', `Give either ${choices}.`);
}

export const provenanceRouter = router({
  trace: readProcedure()
    .meta(rest('GET', '/rules/{rule}/provenance', 'Trace a rule to everything behind it'))
    .input(z.object({ rule: id }))
    .output(
      z.object({
        nodes: z.array(
          z.object({
            id: z.string(),
            kind: z.enum(NODE_KINDS),
            title: z.string(),
            by: z.string().nullable(),
            link: z.string().nullable(),
            events: z.int(),
            from: z.array(z.string()),
          }),
        ),
        timeline: z.array(told),
        leftOut: z.int(),
        proof: proofSentence.nullable(),
        canRelearn: z.boolean(),
        concept: z.string(),
        origins: ruleOrigins,
        successors: z.array(z.int()).describe('The rules that were made by changing this one.'),
      }),
    )
    .query(async ({ ctx, input }) => {
      const trace = await ctx.compute(traceRule, { rule: input.rule, viewer: ctx.viewer });
      return { ...trace, timeline: await narrateEvents(ctx, trace.timeline) };
    }),

  evidence: readProcedure()
    .input(z.object({ proposal: id }))
    .query(async ({ ctx, input }) =>
      narrateEvents(ctx, await loadProposalEvidence(ctx.view, input.proposal)),
    ),

  dependents: readProcedure('audit')
    .meta(rest('GET', '/dependents', 'Find the rules that rest on a member, a case or a fact'))
    .input(
      z.object({
        member,
        goal: z
          .string()
          .max(LIMITS.ruleLength)
          .optional()
          .describe('A row’s id, or a case or a fact in Prolog.'),
        concept: concept.optional(),
        instance: instance.optional().describe('With `concept`: a case’s id in the case table.'),
      }),
    )
    .output(
      z.array(
        z.object({
          id: z.int(),
          concept: z.string(),
          rule: ruleSentence,
          how: z.string(),
          direct: z.boolean(),
        }),
      ),
    )
    .query(({ ctx: { compute, viewer }, input: { member, goal, concept, instance } }) => {
      const named = concept && instance ? { concept, instance } : undefined;
      requireOne([member, goal, named], 'a member, a goal, or a concept with an instance');
      const support = named ?? (member === undefined ? { goal: goal! } : { member });
      return compute(findDependents, { ...support, viewer });
    }),

  whatIf: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/rules/{rule}/what-if',
        "Learn again without a member's answers, one event or the labels of one upload",
      ),
    )
    .input(
      z.object({
        rule: id,
        member,
        event: id.optional(),
        upload: id.optional().describe('The id of an import.'),
        proposal: id
          .optional()
          .describe('If the rule was learned more than once, the proposal of the run to repeat.'),
      }),
    )
    .output(
      z.object({
        concept: z.string(),
        proposal: z.int().describe('The proposal whose learning was repeated.'),
        omitted: z.int(),
        settledOnFewer: z
          .int()
          .describe('Cases that were settled on fewer answers than the workflow asks for.'),
        erased: z
          .int()
          .describe('Cases that have been erased since. Both runs of the learner lack them.'),
        unreadUploads: z
          .array(z.int())
          .describe(
            'Later imports whose files could not be read again. Only what they recorded counts.',
          ),
        isRepeatable: z
          .boolean()
          .describe(
            'False if the learner no longer finds the proposed rules even with every answer.',
          ),
        refusal: z.string().nullable(),
        rows: z.array(
          diffRows.element.extend({
            released: z.int().nullable().describe('The number of the rule, if it was released.'),
          }),
        ),
        labels: changedCasesSchema.describe('The cases whose label would have been another.'),
        cases: changedCasesSchema
          .nullable()
          .describe('The cases that would be decided otherwise. Null if either side has no rules.'),
      }),
    )
    .query(async ({ ctx, input: { rule, member, event, upload, proposal } }) => {
      requireOne([member, event, upload], 'a member, an event or an upload');
      const [named] = await narrateEvents(ctx, await ctx.view.events(event ? [event] : []));
      if (named?.concealed)
        throw new PrecedentError(
          'forbidden',
          'You can ask about this answer once you have answered its case.',
        );
      const without = member ? { member } : event === undefined ? { upload: upload! } : { event };
      const request = { rule, proposal, without, viewer: ctx.viewer };
      return ctx.compute(relearnWithout, request, { lane: 'long' });
    }),

  flags: readProcedure()
    .meta(rest('GET', '/flags', 'List the rules whose evidence has changed'))
    .output(
      z.array(
        z.object({
          rule: z.int(),
          concept: z.string(),
          reasons: z.array(z.string()),
          count: z.int(),
          digest: z.string(),
          accepted: z
            .object({ by: z.string().nullable(), time: z.string(), note: z.string() })
            .optional()
            .describe(
              'The last time that a reviewer kept the rule. The reasons are what has changed since.',
            ),
        }),
      ),
    )
    .query(({ ctx }) => openFlags(ctx.view)),

  confirm: commandProcedure('review')
    .meta(rest('POST', '/rules/{rule}/confirm', 'Keep a flagged rule, having looked at it again'))
    .input(z.object({ rule: id, digest: hashSchema, note: note.default('') }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(confirmRule, input).then(makeReceipt)),
});
