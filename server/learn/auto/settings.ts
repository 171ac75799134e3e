import { z } from 'zod';
import { EFFORTS } from './effort';

export const settings = z.object({
  effort: z
    .enum(EFFORTS)
    .default('normal')
    .describe('How long to go on searching when the rules are not yet flawless.'),
  maxConditions: z
    .int()
    .min(0)
    .max(50)
    .default(0)
    .describe(
      'The most conditions in one rule. 0 leaves it to the declarations, or else allows 16.',
    ),
  keepToBias: z
    .boolean()
    .default(false)
    .describe('Use no negation, constant or comparison that is not declared.'),
});

export type AutoSettings = z.infer<typeof settings>;
