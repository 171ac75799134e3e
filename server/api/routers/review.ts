import { z } from 'zod';
import { requireEvent } from '@/server/workspace/core/event';
import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { pairEdits } from '@/server/workspace/review/proposals/arrange';
import { assessProposal } from '@/server/workspace/review/impact/assess';
import { clearProposal } from '@/server/workspace/review/impact/clear';
import {
  acceptRevision,
  openProposal,
  reviseProposal,
  withdrawProposal,
} from '@/server/workspace/review/proposals/authoring';
import {
  describeProposal,
  findLastOpenPosition,
} from '@/server/workspace/review/proposals/describe';
import {
  type RuleChange,
  changeSchema,
  originSchema,
  ProposalOpened,
} from '@/server/workspace/review/proposals/events';
import { checkFoundation } from '@/server/workspace/review/proposals/foundation';
import { listProposals } from '@/server/workspace/review/impact/inbox';
import { loadProposal, requireCurrent } from '@/server/workspace/review/proposals/proposals';
import {
  approveProposal,
  commentOnProposal,
  rejectProposal,
  requestChanges,
  requireRelease,
  resolveThread,
} from '@/server/workspace/review/proposals/reviewing';
import { readEdit } from '@/server/workspace/review/proposals/written';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { currentRelease, inForce } from '@/server/workspace/data/rule-base/releases';
import { promoteProposal } from '@/server/workspace/review/releases/promote';
import { shownRevision } from '../learning-schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { assessment, change, checkpoint, makeThreadClaim, diffRows, sample } from '../rule-schemas';
import {
  concept,
  created,
  id,
  name,
  note,
  makePageSchema,
  paging,
  receipt,
  makeReceipt,
  rest,
  reviewers,
  ruleSentence,
} from '../schemas';
import { router } from '../trpc';

const proposal = z.object({ proposal: id });
const revision = proposal.extend({ revision: id });
const status = z.enum(['open', 'promoted', 'rejected', 'withdrawn']);
const summary = z.object({
  id: z.int(),
  concept: z.string(),
  title: z.string(),
  author: z.string(),
  time: z.string(),
  revision: z.int(),
  status,
  release: z.int().nullable(),
});
const said = z.object({
  position: z.int(),
  by: z.string().nullable(),
  time: z.string(),
  text: z.string(),
});
const step = said.extend({
  did: z.string(),
  tone: z.enum(['neutral', 'good', 'bad', 'warn']),
  edit: z.object({ removed: z.array(ruleSentence), added: z.array(ruleSentence) }).optional(),
  asked: z.array(z.string()).optional(),
  thread: z.object({ resolved: z.boolean(), replies: z.array(said) }).optional(),
});

/** Written rules are read against the knowledge. Helpers come from learners alone, and stay as they were. */
async function asStored(
  { view, compute }: { view: View; compute: Compute },
  concept: string,
  given: RuleChange,
  was?: RuleChange,
): Promise<RuleChange> {
  if (given.kind !== 'edit') return given;
  const read = await compute(readEdit, { concept, edit: given });
  const helpers = was?.kind === 'edit' ? was.helpers : undefined;
  return pairEdits(await view.get(inForce, concept), { ...read, helpers });
}

export const reviewRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/proposals', 'List proposals, newest first'))
    .input(
      z.object({
        status: z.enum(['open', 'closed']).default('open'),
        concept: concept.optional(),
        ...paging,
      }),
    )
    .output(
      makePageSchema(
        summary.extend({
          method: z.string().nullable(),
          approvals: z.int(),
          turn: z.enum(['review', 'edit', 'promote']).nullable(),
        }),
      ),
    )
    .query(({ ctx, input }) => listProposals(ctx.view, ctx.viewer, ctx.compute, input)),

  get: readProcedure()
    .meta(rest('GET', '/proposals/{proposal}', 'Read a proposal: its diff and its timeline'))
    .input(proposal)
    .output(
      summary.extend({
        origin: originSchema,
        change: changeSchema,
        revisedBy: z.string(),
        accepted: z.int().nullable(),
        learning: shownRevision
          .nullable()
          .describe('What learning did to the rules that it started from.'),
        rows: diffRows,
        ordered: z.boolean().describe('Whether the first rule that fits decides.'),
        helpers: z.array(ruleSentence),
        conflict: z.string().nullable(),
        undoes: z.array(z.int()).describe('For a rollback, the releases that it undoes.'),
        timeline: z.array(step),
      }),
    )
    .query(({ ctx, input }) => describeProposal(ctx.view, input.proposal)),

  impact: readProcedure()
    .meta(
      rest(
        'GET',
        '/proposals/{proposal}/impact',
        'See what a proposal would change, and what it still needs',
      ),
    )
    .input(proposal.extend({ sample }))
    .output(
      assessment.extend({
        revision: z.int(),
        reviews: z.array(
          z.object({
            by: z.string(),
            kind: z.enum(['approval', 'changes']),
            lapse: z.enum(['edited', 'released', 'helpers', 'role', 'own']).nullable(),
            own: z.boolean(),
          }),
        ),
        obstacles: z.array(z.string()),
        overridable: z
          .string()
          .nullable()
          .describe('The obstacle that `allowGivingUp` overrides, if any.'),
      }),
    )
    .query(async ({ ctx: { view, viewer, compute }, input, signal }) => {
      const at = (await findLastOpenPosition(view, input.proposal)) ?? input.at;
      return compute(
        assessProposal,
        { proposal: input.proposal, sample: input.sample, viewer },
        { at, ...makeThreadClaim(input, signal) },
      );
    }),

  propose: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/proposals',
        'Propose written rules, a retirement, a new order, a rollback or today’s helpers',
      ),
    )
    .input(
      z.object({
        concept,
        title: name,
        description: note.default(''),
        change,
        reviewers: reviewers.optional(),
      }),
    )
    .output(created)
    .mutation(async ({ ctx, input }) => {
      const stored = await asStored(ctx, input.concept, input.change);
      // Whether a refresh would change anything can only be told from the sources.
      if (stored.kind === 'refresh' && (await ctx.earlier(openProposal)).length === 0)
        await ctx.compute(checkFoundation, { concept: input.concept, change: stored });
      const events = await ctx.run(openProposal, {
        ...input,
        change: stored,
        origin: { kind: 'written' },
      });
      return { id: requireEvent(events, ProposalOpened).position };
    }),

  revise: commandProcedure('contribute')
    .meta(
      rest('POST', '/proposals/{proposal}/revisions', 'Edit a proposal, which voids its approvals'),
    )
    .input(revision.extend({ change, reason: note.default('') }))
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const { concept, change: was } = await loadProposal(ctx.view, input.proposal);
      const stored = await asStored(ctx, concept, input.change, was);
      return makeReceipt(await ctx.run(reviseProposal, { ...input, change: stored }));
    }),

  accept: commandProcedure('contribute')
    .meta(rest('POST', '/proposals/{proposal}/accept', "As its author, accept a reviewer's edit"))
    .input(revision)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(acceptRevision, input).then(makeReceipt)),

  withdraw: commandProcedure('contribute')
    .meta(rest('POST', '/proposals/{proposal}/withdraw', 'Withdraw your proposal'))
    .input(proposal)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(withdrawProposal, input).then(makeReceipt)),

  comment: commandProcedure('contribute')
    .meta(
      rest('POST', '/proposals/{proposal}/comments', 'Comment on a proposal, or reply in a thread'),
    )
    .input(proposal.extend({ thread: id.nullable().default(null), text: note }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(commentOnProposal, input).then(makeReceipt)),

  resolve: commandProcedure('contribute')
    .meta(rest('POST', '/proposals/{proposal}/threads/{thread}', 'Resolve or reopen a thread'))
    .input(proposal.extend({ thread: id, resolved: z.boolean() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(resolveThread, input).then(makeReceipt)),

  approve: commandProcedure('review')
    .meta(
      rest(
        'POST',
        '/proposals/{proposal}/approve',
        'Approve the revision that you saw, against the release that you saw',
      ),
    )
    .input(
      revision.extend({
        release: id,
        foundation: z
          .string()
          .max(64)
          .optional()
          .describe(
            'The digest of the helpers that you saw, from the impact. Without it, you approve them as they are now.',
          ),
        text: note.default(''),
      }),
    )
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const earlier = await ctx.earlier(approveProposal);
      if (earlier.length > 0) return makeReceipt(earlier);
      const approved = await loadProposal(ctx.view, input.proposal);
      requireCurrent(approved, input.revision);
      requireRelease(await currentRelease(ctx.view), input.release);
      const { concept, change } = approved;
      const foundation = await ctx.compute(checkFoundation, {
        concept,
        change,
        seen: input.foundation,
      });
      return makeReceipt(await ctx.run(approveProposal, { ...input, foundation }));
    }),

  requestChanges: commandProcedure('review')
    .meta(rest('POST', '/proposals/{proposal}/request-changes', 'Ask for changes'))
    .input(revision.extend({ text: note }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(requestChanges, input).then(makeReceipt)),

  reject: commandProcedure('review')
    .meta(rest('POST', '/proposals/{proposal}/reject', 'Reject a proposal'))
    .input(proposal.extend({ text: note.default('') }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(rejectProposal, input).then(makeReceipt)),

  promote: commandProcedure('review')
    .meta(
      rest(
        'POST',
        '/proposals/{proposal}/promote',
        'Promote an approved proposal, building on the release that you saw',
      ),
    )
    .input(
      revision.extend({
        release: id,
        allowGivingUp: z
          .boolean()
          .default(false)
          .describe('Release the rules even if they give up on cases. The log records it.'),
      }),
    )
    .output(z.object({ release: z.int(), rules: z.array(z.int()), checkpoint }))
    .mutation(async ({ ctx, input }) => {
      let events = await ctx.earlier(promoteProposal);
      if (events.length === 0) {
        const clearance = await ctx.compute(clearProposal, { proposal: input.proposal });
        events = await ctx.run(promoteProposal, {
          ...clearance,
          seen: input,
          allowGivingUp: input.allowGivingUp,
        });
      }
      const { data, workspace, position, hash } = requireEvent(events, ReleaseMade);
      return {
        release: data.release,
        rules: data.added,
        checkpoint: { workspace, position, hash },
      };
    }),
});
