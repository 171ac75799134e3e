import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { instanceId } from '../labels/schemas';
import { concept, id } from '../schemas';

const column = z.string().min(1).max(2000);

export const caseQuery = z.object({
  concept,
  search: z.string().max(LIMITS.searchLength).optional(),
  where: z
    .array(z.string().max(LIMITS.noteLength))
    .max(LIMITS.caseFilters)

    .optional()
    .describe('Filters such as amount:at-most:500 or @label:is:yes. A case must pass them all'),
  sort: column.optional().describe('A column, after a minus sign for descending order'),
  columns: z.array(column).max(LIMITS.tableColumns).optional(),
  proposal: id.optional().describe("Show this proposal's outcomes"),
  inquiry: id.optional().describe("Show the outcomes of this inquiry's learned rules"),
  draft: z.string().max(LIMITS.queryLength).optional(),
});

const ids = z.array(instanceId).max(LIMITS.casesAtOnce).optional();
export const selection = caseQuery.extend({ only: ids, except: ids, expected: id.optional() });
export const oneCase = z.object({ concept, instance: instanceId });
const cell = z.string().nullable();

export const row = z.object({
  id: z.string(),
  name: z.string().describe("The row's id in its table, or the case in words"),
  case: z.string().describe('The case in Prolog'),
  values: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
  hidden: z.boolean().describe('Whether its label, answers and outcome are hidden from you'),
  label: cell,
  standing: z.string(),
  answers: z.array(z.string()),
  isBulk: z.boolean().describe('Whether one of its answers was given in bulk'),
  outcome: cell,
  rule: cell,
  result: cell,
  cells: z.record(z.string(), cell).optional().describe('The columns that were asked for, as text'),
});
