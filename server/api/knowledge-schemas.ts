import { z } from 'zod';
import type { ProofSentence } from '@/server/model/wording/proof-sentences';
import { queryData, verdictData } from '@/server/workspace/data/queries/events';
import { SOURCE_PURPOSES } from '@/server/workspace/data/sources/purpose';
import { ruleSentence, sentence } from './schemas';

const place = z.object({ file: z.string().optional(), line: z.int(), column: z.int() });

export const sourcePurpose = z
  .enum(SOURCE_PURPOSES)
  .describe('A bias holds declarations for the learners, who do not learn from its facts.');

export const sourceSummary = z.object({
  id: z.int(),
  revision: z.int(),
  name: z.string(),
  format: z.string(),
  purpose: sourcePurpose,
  bytes: z.int(),
  facts: z.int(),
  rules: z.int(),
  savedBy: z.string().nullable(),
  time: z.string(),
  removed: z.boolean(),
});

export const problems = z
  .array(
    z.object({
      severity: z.enum(['error', 'warning']),
      message: z.string(),
      place: place.optional(),
    }),
  )
  .readonly();

export const proofSentence: z.ZodType<ProofSentence, ProofSentence> = z
  .object({
    kind: z.enum(['rule', 'fact', 'builtin', 'negation', 'query']),
    sentence,
    goal: z.string(),
    rule: ruleSentence.optional(),
    promoted: z.string().optional(),
    place: place.optional(),
    children: z.lazy(() => z.array(proofSentence).readonly()),
    omitted: z.int(),
  })
  .meta({ id: 'Proof' });

export const solutionPage = z.object({
  items: z.array(
    z.object({
      number: z.int(),
      bindings: z.array(z.object({ name: z.string(), value: z.string(), sentence })),
      reasons: z.array(sentence),
      moreReasons: z.boolean(),
      proof: proofSentence,
      size: z.number(),
      rules: z.array(z.int()),
      teachable: z.boolean(),
    }),
  ),
  ending: z.union([
    z.object({ kind: z.enum(['more', 'no-more', 'referred']) }),
    z.object({ kind: z.enum(['gave-up', 'error']), message: z.string() }),
  ]),
  smallestFirst: z.boolean(),
  nextCursor: z.int().nullable(),
});

const recorded = { id: z.int(), time: z.string() };

export const askedQuery = queryData.extend({
  ...recorded,
  askedBy: z.string().nullable(),
  sentence,
});

export const judgedQuery = askedQuery.extend({
  verdicts: z.array(verdictData.extend({ ...recorded, by: z.string().nullable() })),
  /** Whether the knowledge or the rules have changed since it was asked. */
  outdated: z.boolean(),
});
