import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import {
  addFormulaColumn,
  editCell,
  editOutcome,
  readWrittenPolicy,
} from '@/server/workspace/review/decision-table/edit';
import {
  measureTableInForce,
  measureThreshold,
} from '@/server/workspace/review/decision-table/measure';
import {
  showDraftTable,
  showProposalTable,
  showReleasedTables,
  showRulesAsRows,
} from '@/server/workspace/review/decision-table/show';
import { readProcedure } from '../procedures';
import { change, makeThreadClaim, ruleText, sample } from '../rule-schemas';
import { concept, id } from '../schemas';
import { router } from '../trpc';

const clauses = z.array(ruleText).max(10 * LIMITS.proposalRules);
const outcome = z.string().max(1000);
const formula = z.string().max(LIMITS.formulaLength);
const cell = z.object({
  concept,
  clause: ruleText,
  saysNo: z.boolean(),
  column: z.string().max(LIMITS.cellLength),
  formula: formula.nullish(),
});
const meaning = z.object({ words: z.string().max(LIMITS.cellLength), outcome });

/** A concept's rules as a decision table. Nothing here is recorded: a draft is sent as a proposal. */
export const decisionTableRouter = router({
  draft: readProcedure()
    .input(z.object({ concept, change: change.optional() }))
    .query(({ ctx, input }) => ctx.compute(showDraftTable, input)),

  proposal: readProcedure()
    .input(z.object({ proposal: id }))
    .query(({ ctx, input }) => ctx.compute(showProposalTable, input)),

  releases: readProcedure()
    .input(z.object({ concept, from: id, to: id }))
    .query(({ ctx, input }) => ctx.compute(showReleasedTables, input)),

  rows: readProcedure()
    .input(z.object({ concept, rules: clauses }))
    .query(({ ctx, input }) => ctx.compute(showRulesAsRows, input)),

  figures: readProcedure()
    .input(z.object({ concept, sample }))
    .query(({ ctx, input, signal }) =>
      ctx.compute(measureTableInForce, input, makeThreadClaim(input, signal)),
    ),

  threshold: readProcedure()
    .input(cell.extend({ earlier: clauses }))
    .query(({ ctx, input }) => ctx.compute(measureThreshold, { ...input, viewer: ctx.viewer })),

  withCell: readProcedure()
    .input(cell.extend({ text: z.string().max(LIMITS.cellLength) }))
    .query(({ ctx, input }) => ctx.compute(editCell, input)),

  withOutcome: readProcedure()
    .input(z.object({ concept, clause: ruleText, outcome }))
    .query(({ ctx, input }) => ctx.compute(editOutcome, input)),

  formulaColumn: readProcedure()
    .input(z.object({ concept, formula }))
    .query(({ ctx, input }) => ctx.compute(addFormulaColumn, input)),

  readPolicy: readProcedure()
    .input(
      z.object({
        concept,
        text: z.string().max(LIMITS.policyLength),
        meanings: z.array(meaning).max(LIMITS.proposalRules).optional(),
      }),
    )
    .query(({ ctx, input }) => ctx.compute(readWrittenPolicy, input)),
});
