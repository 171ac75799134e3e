import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { concept } from '../schemas';

export const decided = z.object({
  concept: z.string(),
  case: z.string(),
  facts: z.string(),
  basis: z.int(),
  release: z.int(),
  outcome: z
    .string()
    .describe('yes, no, a class, or one of "(refer)", "(no rule)" and "(gave up)"'),
  rule: z.int().nullable(),
  conclusion: z.string(),
  reasons: z.array(z.string()),
  cautions: z.array(z.string()).optional().describe('Present if the case looks mistyped.'),
});

export const decision = decided.extend({
  id: z.int(),
  isErased: z
    .literal(true)
    .optional()
    .describe('Present once its facts and reasons have been erased.'),
  by: z.string().nullable(),
  time: z.string(),
  challenge: z.object({ by: z.string().nullable(), note: z.string() }).nullable(),
  queued: z
    .object({
      why: z.enum(['referral', 'spot-check']),
      case: z.string().describe('The case as the team has it.'),
      wasLabelled: z.literal(true).optional().describe('The team had answered it before.'),
    })
    .optional()
    .describe('Present if the case went to the team.'),
  finalOutcome: z
    .string()
    .nullable()
    .describe('The outcome to act on. Null while a referral has no answer.'),
  waitsFor: z.enum(['team', 'reviewer']).nullable(),
  answer: z
    .string()
    .nullable()
    .describe('The team’s answer to a referral, spot check or challenge.'),
  trueOutcome: z.string().nullable().describe('What was later reported to have happened.'),
});

export const upload = z.object({
  concept,
  name: z.string().max(300),
  base64: z.base64().max(LIMITS.decisionFileBytes * 1.34),
});

export const toFile = ({ name, base64 }: z.infer<typeof upload>) => ({
  name,
  bytes: Buffer.from(base64, 'base64'),
});
