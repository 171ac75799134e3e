import { z } from 'zod';
import { RULE_FATES } from '@/server/learn/revision/policy';

/** What a revision did, as a result and a proposal store it. Clauses are Prolog text. */
export const storedRevision = z.object({
  /** The proposal whose draft was revised, if it was one. */
  draft: z.int().nullable(),
  /** Whether the rules came out just as they are in force, so that there is nothing to propose. */
  isInForce: z.boolean(),
  wrongBefore: z.int(),
  wrongAfter: z.int(),
  rules: z.array(
    z.object({
      fate: z.enum(RULE_FATES),
      /** The number of the rule that it was, if that is in force. */
      id: z.int().nullable(),
      locked: z.boolean(),
      moved: z.boolean(),
      before: z.string().nullable(),
      /** Its place among the learned rules, from 0. */
      after: z.int().nullable(),
    }),
  ),
});
export type StoredRevision = z.infer<typeof storedRevision>;
