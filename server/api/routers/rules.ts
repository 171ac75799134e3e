import { z } from 'zod';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { conceptKind } from '@/server/workspace/data/concepts/events';
import { lockRule } from '@/server/workspace/data/rule-base/locks';
import { ruleNotesSchema } from '@/server/workspace/data/rule-base/table-rows';
import { list } from '@/server/workspace/core/view';
import { readOneCase } from '@/server/workspace/decisions/deciding/decide';
import {
  describeRelease,
  describeRule,
  describeRuleBase,
  listReleases,
} from '@/server/workspace/review/releases/browse';
import { diffReleases, listFoundations } from '@/server/workspace/review/releases/compare';
import { removeTestCase, saveTestCase } from '@/server/workspace/decisions/test-cases/commands';
import { runTestCases } from '@/server/workspace/decisions/test-cases/run';
import { commandProcedure, readProcedure } from '../procedures';
import { caseInput, diffRows, helperDiffs } from '../rule-schemas';
import {
  concept,
  id,
  note,
  makePageSchema,
  paging,
  receipt,
  makeReceipt,
  rest,
  ruleSentence,
  sentence,
} from '../schemas';
import { router } from '../trpc';

const release = z.object({
  release: z.int(),
  concept: z.string(),
  title: z.string(),
  change: z.enum(['edit', 'reorder', 'rollback', 'refresh']),
  added: z.int(),
  retired: z.int(),
  replaces: z.int(),
  proposal: z.int(),
  by: z.string().nullable(),
  time: z.string(),
  position: z.int(),
  hash: z.string(),
});

export const rulesRouter = router({
  base: readProcedure()
    .meta(rest('GET', '/rules', 'Read the rule base, now or as of a release'))
    .input(z.object({ release: id.optional() }))
    .output(
      z.object({
        release: z.int(),
        concepts: z.array(
          z.object({
            concept: z.string(),
            kind: conceptKind,
            ordered: z.boolean(),
            changedIn: z.int(),
            rules: z.array(
              ruleNotesSchema.extend({ id: z.int(), rule: ruleSentence, locked: z.boolean() }),
            ),
            helpers: z.array(ruleSentence),
          }),
        ),
      }),
    )
    .query(({ ctx, input }) => describeRuleBase(ctx.view, input.release)),

  get: readProcedure()
    .meta(rest('GET', '/rules/{rule}', 'Read one rule, in force or retired'))
    .input(z.object({ rule: id }))
    .output(
      ruleNotesSchema.extend({
        id: z.int(),
        concept: z.string(),
        kind: conceptKind,
        rule: ruleSentence,
        proposal: z.int(),
        changes: z.array(z.object({ release: z.int(), inForce: z.boolean() })).readonly(),
        inForce: z.boolean(),
        locked: z.boolean(),
      }),
    )
    .query(({ ctx, input }) => describeRule(ctx.view, input.rule)),

  lock: commandProcedure('review')
    .meta(rest('POST', '/rules/{rule}/lock', 'Lock a rule in force so that it stays, or unlock it'))
    .input(z.object({ rule: id, locked: z.boolean().default(true) }))
    .output(receipt)
    .mutation(({ ctx, input }) =>
      ctx.run(lockRule, { rule: input.rule, locked: input.locked }).then(makeReceipt),
    ),

  concepts: readProcedure().query(async ({ ctx }) =>
    (await list(ctx.view, concepts)).map(({ id, kind, classes }) => ({ id, kind, classes })),
  ),

  releases: readProcedure()
    .meta(rest('GET', '/releases', 'List releases, newest first'))
    .input(z.object(paging))
    .output(makePageSchema(release))
    .query(({ ctx, input }) => listReleases(ctx.view, input)),

  release: readProcedure()
    .meta(rest('GET', '/releases/{release}', 'Read a release, with its checkpoint'))
    .input(z.object({ release: id }))
    .output(
      release.extend({
        approvedBy: z.array(z.string().nullable()),
        later: z
          .array(z.int())
          .describe('The later releases of its concept, which a rollback undoes too.'),
      }),
    )
    .query(({ ctx, input }) => describeRelease(ctx.view, input.release)),

  diff: readProcedure()
    .meta(rest('GET', '/releases/{to}/diff', 'Compare a release with another'))
    .input(z.object({ from: id, to: id }))
    .output(z.array(z.object({ concept: z.string(), rows: diffRows, helpers: helperDiffs })))
    .query(({ ctx, input }) => ctx.compute(diffReleases, { from: input.from, to: input.to })),

  foundations: readProcedure()
    .meta(
      rest(
        'GET',
        '/foundations',
        'List the helpers that releases fixed, and the changes to them that wait for review',
      ),
    )
    .output(
      z.array(
        z.object({
          concept: z.string(),
          kind: conceptKind,
          release: z.int(),
          hasChanged: z
            .boolean()
            .describe(
              'Whether the sources differ from the release. If so, a shortcut is not used.',
            ),
          proposal: z.int().nullable().describe('An open proposal to take the changes in.'),
          fixed: helperDiffs,
          changes: helperDiffs,
        }),
      ),
    )
    .query(({ ctx }) => ctx.compute(listFoundations, undefined)),

  tests: readProcedure()
    .meta(rest('GET', '/tests', 'Run the saved test cases on the rules in force'))
    .output(
      z.object({
        hidden: z.int(),
        tests: z.array(
          z.object({
            id: z.int(),
            concept: z.string(),
            case: z.string(),
            facts: z.string(),
            sentence,
            values: z.array(sentence),
            expected: z.string(),
            outcome: z.string(),
            note: z.string(),
          }),
        ),
      }),
    )
    .query(({ ctx }) => ctx.compute(runTestCases, { viewer: ctx.viewer })),

  saveTest: commandProcedure('review')
    .meta(rest('POST', '/tests', 'Save a case whose outcome no release may break'))
    .input(caseInput.extend({ concept, expected: z.string().max(1000), note: note.default('') }))
    .output(receipt)
    .mutation(async ({ ctx, input }) =>
      makeReceipt(
        await ctx.run(saveTestCase, { ...input, ...(await ctx.compute(readOneCase, input)) }),
      ),
    ),

  removeTest: commandProcedure('review')
    .meta(rest('POST', '/tests/{test}/remove', 'Remove a saved test case'))
    .input(z.object({ concept, test: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(removeTestCase, input).then(makeReceipt)),
});
