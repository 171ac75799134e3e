import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { readClause } from '@/server/logic/syntax/read';
import { MOST_KNOWN_VALUES } from '@/server/model/schema/schema';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { readOneCase } from '@/server/workspace/decisions/deciding/decide';
import {
  listProperties,
  tryCondition,
} from '@/server/workspace/review/impact/editor/add-condition';
import { assessChange } from '@/server/workspace/review/impact/assess';
import {
  changeConditionValue,
  ConditionEditor,
} from '@/server/workspace/review/impact/editor/change-condition';
import { listBlankRules } from '@/server/workspace/review/impact/editor/edit-rule';
import { ruleText as written } from '@/server/workspace/review/impact/focus';
import { TEST_NAMES } from '@/server/workspace/review/impact/editor/typed-test';
import { examineRule, findDifferences } from '@/server/workspace/review/impact/repair';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { draftFromDmn } from '@/server/workspace/review/exports/import-dmn';
import { readRules } from '@/server/workspace/review/proposals/written';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { commandProcedure, readProcedure } from '../procedures';
import { change, makeThreadClaim, ruleText, sample } from '../rule-schemas';
import { concept, id, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const draft = z.object({ concept, change });
const focus = draft.extend({ rule: ruleText });
const typed = z.string().trim().min(1).max(1000);
const typedValues = z.array(typed).max(MOST_KNOWN_VALUES);

/** A change while someone is writing or repairing it. Only a marked case is recorded. */
export const draftsRouter = router({
  blanks: readProcedure()
    .input(z.object({ concept }))
    .query(async ({ ctx: { view }, input }) =>
      listBlankRules(await loadPhrasebook(view), await loadConcept(view, input.concept)),
    ),

  sentences: readProcedure()
    .input(z.object({ rules: z.array(ruleText).max(LIMITS.proposalRules) }))
    .query(async ({ ctx, input }) => {
      const phrasebook = await loadPhrasebook(ctx.view);
      return input.rules.map((rule) => ruleInWords(phrasebook, rule));
    }),

  impact: readProcedure()
    .input(draft.extend({ sample }))
    .query(({ ctx, input, signal }) =>
      ctx.compute(assessChange, { ...input, viewer: ctx.viewer }, makeThreadClaim(input, signal)),
    ),

  read: readProcedure()
    .input(z.object({ concept, text: ruleText }))
    .query(({ ctx, input }) =>
      ctx.compute(readRules, { concept: input.concept, texts: [input.text] }),
    ),

  fromDmn: commandProcedure('contribute')
    .meta(rest('POST', '/drafts/dmn', 'Turn a simple DMN decision table into a change to propose'))
    .input(
      z.object({
        concept,
        dmn: z.string().max(LIMITS.dmnLength).describe('The text of the DMN file.'),
        decision: z.string().max(1000).optional().describe('Its name, if the file has several.'),
      }),
    )
    .output(
      z.object({
        decision: z.string(),
        change: z
          .object({ kind: z.literal('edit'), add: z.array(z.string()), retire: z.array(z.int()) })
          .describe('Send it to POST /proposals. It replaces all the rules in force.'),
        notes: z.array(z.string()).describe('What was assumed, and what looks like a slip.'),
      }),
    )
    .mutation(({ ctx, input }) => ctx.compute(draftFromDmn, input)),

  examine: readProcedure()
    .input(focus.extend({ sample }))
    .query(({ ctx, input, signal }) =>
      ctx.compute(examineRule, { ...input, viewer: ctx.viewer }, makeThreadClaim(input, signal)),
    ),

  differences: readProcedure()
    .input(focus.extend({ keep: ruleText, exclude: ruleText }))
    .query(({ ctx, input }) => ctx.compute(findDifferences, { ...input, viewer: ctx.viewer })),

  properties: readProcedure()
    .input(focus)
    .query(({ ctx, input }) => ctx.compute(listProperties, { ...input, viewer: ctx.viewer })),

  withCondition: readProcedure()
    .input(
      focus.extend({
        property: ruleText,
        test: z.enum(TEST_NAMES),
        value: typed.optional(),
        values: typedValues.optional(),
        variable: typed.optional(),
      }),
    )
    .query(({ ctx, input }) => ctx.compute(tryCondition, { ...input, viewer: ctx.viewer })),

  withValue: readProcedure()
    .input(
      z.object({
        rule: ruleText,
        condition: id,
        constant: id,
        value: typed,
      }),
    )
    .query(({ ctx, input }) => ctx.compute(changeConditionValue, input)),

  withTest: readProcedure()
    .input(
      z.object({ rule: ruleText, condition: id, test: z.enum(TEST_NAMES), values: typedValues }),
    )
    .query(async ({ ctx, input: { rule, condition, test, values } }) => {
      const editor = new ConditionEditor(await loadPhrasebook(ctx.view), readClause(rule));
      return written(editor.changeTest(condition, { test, values }));
    }),

  markCase: commandProcedure('contribute')
    .input(z.object({ concept, case: ruleText, answer: z.string().max(1000) }))
    .output(receipt)
    .mutation(async ({ ctx, input: { concept, case: given, answer } }) => {
      const { case: text } = await ctx.compute(readOneCase, { concept, case: given });
      return makeReceipt(await ctx.run(classifyCase, { concept, text, answer }));
    }),
});
