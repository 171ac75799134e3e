import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { hashSchema } from '@/server/workspace/core/content';
import { findDependents } from '@/server/workspace/audit/provenance/dependents';
import { loadProposalEvidence } from '@/server/workspace/audit/provenance/evidence';
import { openFlags } from '@/server/workspace/audit/provenance/flags';
import { NODE_KINDS } from '@/server/workspace/audit/provenance/graph';
import { traceRule } from '@/server/workspace/audit/provenance/trace';
import { confirmRule } from '@/server/workspace/audit/provenance/watch';
import { PrecedentError } from '@/server/errors';
import { proofSentence } from '../knowledge-schemas';
import { narrateEvents } from '../people';
import { commandProcedure, readProcedure } from '../procedures';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { diffRows } from '../rule-schemas';
import { id, note, receipt, makeReceipt, rest, ruleSentence } from '../schemas';
import { router } from '../trpc';
import { told } from './history';

const member = z
  .uuid()
  .toLowerCase()
  .or(z.string().max(200).refine(nameImportedAnnotator))
  .optional();
const eitherOr = (one: string, other: string) =>
  new PrecedentError('bad-input', `Give either ${one} or ${other}.`);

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
    .meta(
      rest(
        'GET',
        '/dependents',
        'Find the rules that rest on a member, or on a label or fact given as a goal',
      ),
    )
    .input(z.object({ member, goal: z.string().max(LIMITS.ruleLength).optional() }))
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
    .query(({ ctx, input: { member, goal } }) => {
      if ((member === undefined) === (goal === undefined)) throw eitherOr('a member', 'a goal');
      return ctx.compute(findDependents, member === undefined ? { goal: goal! } : { member });
    }),

  whatIf: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/rules/{rule}/what-if',
        "Learn again without a member's answers, or without one event",
      ),
    )
    .input(z.object({ rule: id, member, event: id.optional() }))
    .output(z.object({ omitted: z.int(), refusal: z.string().nullable(), rows: diffRows }))
    .query(({ ctx, input: { rule, member, event } }) => {
      if ((member === undefined) === (event === undefined)) throw eitherOr('a member', 'an event');
      return ctx.compute(
        relearnWithout,
        { rule, without: member === undefined ? { event: event! } : { member } },
        { lane: 'long' },
      );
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
