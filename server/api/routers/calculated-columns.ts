import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { COLUMN_TYPES } from '@/server/model/schema/schema';
import { requireEvent } from '@/server/workspace/core/event';
import {
  addCalculatedColumn,
  changeCalculatedColumn,
  choosePredicate,
  removeCalculatedColumn,
} from '@/server/workspace/data/calculated-columns/commands';
import {
  describeCalculatedColumns,
  listIngredients,
} from '@/server/workspace/data/calculated-columns/list';
import { previewFormula } from '@/server/workspace/data/calculated-columns/preview';
import { CalculatedColumnAdded } from '@/server/workspace/data/sources/calculated-columns';
import { commandProcedure, readProcedure } from '../procedures';
import { id, makeReceipt, name, receipt, rest, sentence } from '../schemas';
import { router } from '../trpc';

const formula = z.string().max(LIMITS.formulaLength);
const column = z.string().max(1000).describe('The predicate by which rules call the column.');
const table = z.string().max(1000);
const draft = z.object({
  source: id,
  table: table.optional().describe('Left out, it is the source’s table of cases.'),
  formula,
});
const cell = z.string().nullable();

const calculatedColumn = z.object({
  column,
  name: z.string(),
  source: z.int(),
  table,
  revision: z.int(),
  formula: z.string(),
  type: z.enum(COLUMN_TYPES).nullable(),
  isProtected: z.boolean(),
  problem: z.string().nullable().describe('Why it cannot be calculated from today’s tables.'),
});

const trial = z.object({
  problem: z.object({ message: z.string(), character: z.int().nullable() }).nullable(),
  preview: z
    .object({
      sentence,
      type: z.enum(COLUMN_TYPES),
      isProtected: z.boolean(),
      idColumn: z.string().nullable(),
      inputs: z.array(z.string()),
      rows: z.array(z.object({ id: z.string(), inputs: z.array(cell), value: cell })),
      tableRows: z.int(),
      tried: z.int(),
      missing: z.int(),
      failed: z.int(),
      least: cell,
      most: cell,
    })
    .nullable(),
});

export const calculatedColumnsRouter = router({
  list: readProcedure()
    .meta(rest('GET', '/calculated-columns', 'List the calculated columns'))
    .output(z.array(calculatedColumn))
    .query(({ ctx }) => describeCalculatedColumns(ctx.view)),

  ingredients: readProcedure()
    .input(z.object({ source: id, table }))
    .query(({ ctx, input }) => listIngredients(ctx.view, input)),

  preview: readProcedure('curate')
    .meta(rest('GET', '/calculated-columns/preview', 'Try a formula on the rows of a table'))
    .input(draft.extend({ column: column.optional() }))
    .output(trial)
    .query(({ ctx, input }) => ctx.compute(previewFormula, input)),

  add: commandProcedure('curate')
    .meta(rest('POST', '/calculated-columns', 'Add a calculated column to an imported table'))
    .input(draft.extend({ name }))
    .output(receipt.extend({ column }))
    .mutation(async ({ ctx, input }) => {
      const { source, table, formula, name: header } = input;
      const predicate = await ctx.compute(choosePredicate, { header });
      const events = await ctx.run(addCalculatedColumn, {
        source,
        table,
        formula,
        header,
        predicate,
      });
      const { data } = requireEvent(events, CalculatedColumnAdded);
      return { ...makeReceipt(events), column: data.predicate };
    }),

  change: commandProcedure('curate')
    .meta(rest('POST', '/calculated-columns/{column}', 'Change a column’s formula or its name'))
    .input(
      z.object({
        column,
        name: name.optional(),
        formula: formula.optional(),
        basedOn: id.optional(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) =>
      ctx.run(changeCalculatedColumn, { ...input, header: input.name }).then(makeReceipt),
    ),

  remove: commandProcedure('curate')
    .meta(rest('POST', '/calculated-columns/{column}/remove', 'Remove a calculated column'))
    .input(z.object({ column }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(removeCalculatedColumn, input).then(makeReceipt)),
});
