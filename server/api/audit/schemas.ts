import { z } from 'zod';
import { originSchema, versionSchema } from '@/server/workspace/audit/provenance/origins';
import { ruleSentence } from '../schemas';

export const instance = z.string().regex(/^[0-9a-f]{16}$/, 'Give the id of a case.');

export const told = z.object({
  position: z.int(),
  type: z.string(),
  actor: z.string().nullable(),
  time: z.string(),
  text: z.string(),
  link: z.string().nullable(),
  concealed: z.boolean(),
});

export const ruleOrigins = z.object({
  versions: z
    .array(versionSchema.extend({ sentence: ruleSentence }))
    .describe('The oldest comes first, and the rule itself last.'),
  conclusion: originSchema,
  conditions: z.array(originSchema).describe('One for each condition of the rule.'),
});
