import { z } from 'zod';
import { foilSettings } from '../foil/settings';

export const foclSettings = z.object({
  mode: z
    .enum(['theory', 'information'])
    .default('theory')
    .describe(
      '"theory" follows the theory wherever it helps at all; "information" only where nothing else helps more, which suits a very poor theory.',
    ),
  deletion: z
    .enum(['greedy', 'optimal', 'none'])
    .default('greedy')
    .describe(
      'How to look for conditions of the theory that are better left out: one at a time, in every combination, or not at all.',
    ),
  operationalise: z
    .boolean()
    .default(true)
    .describe(
      'Spell out the terms that the theory defines, down to facts, so that their conditions can be fixed too.',
    ),
  variabilisations: z
    .enum(['focused', 'all'])
    .default('focused')
    .describe(
      '"focused" tries a term with more arguments than any fact only as the theory itself uses it; "all" tries it in every way, which is slow.',
    ),
  ...foilSettings.shape,
});

export type FoclSettings = z.infer<typeof foclSettings>;
