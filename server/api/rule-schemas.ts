import { z } from 'zod';
import type { ComputeOptions } from '@/server/jobs/threads';
import { qualityReportSchema } from '@/server/learn/evaluate/quality';
import { LIMITS } from '@/server/limits';
import type { RowValues } from '@/server/runtime/cases/read-values';
import { id, ruleSentence, sentence } from './schemas';

export const ruleText = z.string().max(LIMITS.ruleLength);
const ruleIds = z.array(id).max(10 * LIMITS.proposalRules);
const clauses = z.array(ruleText).max(LIMITS.proposalRules);

const editedRow = z.object({
  rule: id.optional().describe('The rule in force that the row keeps or, with `add`, replaces.'),
  add: id.optional().describe('The index of its rule in `add`, from 0.'),
  no: ruleText.optional().describe('For a row that says no: a rule that fits its cases.'),
  name: z.string().trim().max(LIMITS.nameLength).optional(),
  rationale: z.string().trim().max(LIMITS.rationaleLength).optional(),
});

export const change = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('edit'),
    add: clauses.default([]),
    retire: ruleIds.default([]),
    helpers: clauses.optional(),
    rows: z
      .array(editedRow)
      .max(10 * LIMITS.proposalRules)
      .optional()
      .describe('The whole decision table after the change, in order.'),
  }),
  z.object({ kind: z.literal('reorder'), order: ruleIds }),
  z.object({ kind: z.literal('rollback'), release: id }),
  z
    .object({ kind: z.literal('refresh') })
    .describe('The same rules, on today’s helper rules and reference data.'),
]);

export const diffRows = z.array(
  z.object({
    id: z.int(),
    status: z.enum(['kept', 'moved', 'added', 'retired']),
    rule: ruleSentence,
  }),
);

const clauseStatus = z.enum(['kept', 'added', 'removed']);

export const helperDiffs = z.array(
  z.object({
    name: z.string(),
    status: z.enum([...clauseStatus.options, 'changed']),
    sources: z.array(z.int()),
    clauses: z.array(z.object({ status: clauseStatus, rule: ruleSentence })),
    omitted: z.record(clauseStatus, z.int()),
    notes: z.array(z.string()),
  }),
);

const share = z.number().nullable();
const score = z.object({
  correct: z.int(),
  accuracy: share,
  precision: share,
  recall: share,
  quality: qualityReportSchema,
});
const scores = z.object({ cases: z.int(), before: score, after: score });
const shift = z.object({
  concept: z.string(),
  case: z.string(),
  sentence,
  before: z.string(),
  after: z.string(),
});
const replayed = { tried: z.int(), changed: z.int() };

export const sample = z
  .boolean()
  .optional()
  .describe('Tries only a sample of a large concept’s cases, which is quick at any size.');

/** How the work waits for a thread, with that choice made. */
export const makeThreadClaim = (
  input: { sample?: boolean },
  abandoned?: AbortSignal,
): ComputeOptions => ({
  lane: 'trial',
  lengthy: !input.sample,
  abandoned,
});

const rowFigures = z.object({ cases: z.int(), right: z.int(), wrong: z.int() });

const groupSide = z.object({
  outcomes: z.array(z.object({ outcome: z.string(), count: z.int() })),
  judged: z.int().describe('The labelled cases that are not left to a person.'),
  wrong: z.int(),
});

const group = z.object({
  name: z.string(),
  tests: z
    .array(z.object({ test: z.string(), values: z.array(z.string()).readonly() }))
    .readonly()
    .optional(),
  cases: z.int(),
  before: groupSide,
  after: groupSide,
});

const groupReport = z.object({
  columns: z
    .array(
      z.object({
        header: z.string(),
        id: z.string(),
        groups: z.array(group).readonly(),
        leftOut: z.int().describe('Cases in groups that are too small to show.'),
      }),
    )
    .readonly(),
  gaps: z.array(z.string()).readonly(),
  hasBefore: z.boolean(),
});

export const assessment = z.object({
  release: z.int(),
  foundation: z.string().describe('The digest of the helpers that it would release.'),
  helpers: helperDiffs,
  rules: z.array(
    z.object({
      id: z.int(),
      support: z.int(),
      counterexamples: z.int(),
      unlabelled: z.int(),
      referred: z.int().optional(),
    }),
  ),
  sampled: z.int().nullable(),
  table: z
    .object({
      rows: z.array(rowFigures.extend({ neverFires: z.string().nullable() })),
      uncovered: rowFigures.describe('The cases that no row takes.'),
    })
    .describe('The figures of each row of the decision table, in order.'),
  labelled: scores,
  heldOut: scores,
  cases: z.object({
    ...replayed,
    untried: z.int().describe('Cases that were left out of a sample.'),
    skipped: z.int().describe('Cases that were not compared, because rules gave up too often.'),
    broken: z.int(),
    mended: z.int(),
    referred: z.int().describe('Cases that would newly go to a person.'),
    hidden: z.int(),
    items: z.array(
      shift.extend({
        instance: z.string(),
        effect: z.enum(['breaks', 'mends', 'changes']),
        label: z.string().nullable(),
        adjudicated: z.boolean(),
      }),
    ),
  }),
  queries: z.object({
    ...replayed,
    steps: z.object({ queries: z.int(), before: z.int(), after: z.int() }),
    items: z.array(z.object({ id: z.int(), sentence, gained: z.int(), lost: z.int() })),
  }),
  decisions: z.object({ ...replayed, items: z.array(shift.extend({ id: z.int() })) }),
  failingTests: z.array(shift.extend({ id: z.int(), expected: z.string() })),
  byGroup: groupReport.describe('Outcomes and errors for each group of each protected column.'),
  checks: z.array(
    z.object({
      kind: z.string(),
      status: z.enum(['passed', 'warning', 'failed']),
      summary: z.string(),
      details: z.array(z.string()).readonly(),
    }),
  ),
});

const scalar = z.union([z.string().max(1000), z.number(), z.boolean(), z.null()]);
const subject = z.string().max(1000);

/** Links are followed to a fixed depth, so no nesting of a body can be too deep to check. */
function defineRowValues(depth: number): z.ZodType<RowValues, RowValues> {
  const row = depth > 0 ? defineRowValues(depth - 1) : undefined;
  const linked = row ? [row, z.array(row).max(LIMITS.linkedRows)] : [];
  return z
    .record(z.string().max(200), z.union([scalar, z.array(scalar).max(20), ...linked]))
    .refine(
      (values) => Object.keys(values).length <= LIMITS.tableColumns,
      'There are too many values.',
    );
}

const rowValues = defineRowValues(3);

export const caseInput = z.object({
  case: z
    .string()
    .max(LIMITS.caseFactsLength)
    .optional()
    .describe('The case as a goal, as in no_payment_due(s12).'),
  id: z
    .union([subject, z.array(subject).max(20)])
    .optional()
    .describe('Instead of `case`: what it is about.'),
  facts: z.string().max(LIMITS.caseFactsLength).optional().describe('Facts of its own, in Prolog.'),
  values: rowValues
    .optional()
    .describe(
      'Values of its own, by predicate or column. Null is a missing value. Linked rows go under the name of their table.',
    ),
});

export const checkpoint = z.object({ workspace: z.string(), position: z.int(), hash: z.string() });
