import { z } from 'zod';

/** What a release did to the cases that the workspace had when it was made. */
export const releaseImpact = z.object({
  cases: z.int(),
  changed: z.int().describe('The cases whose outcome changed.'),
  fixed: z.int().describe('Those of them whose outcome now matches their label.'),
  broken: z.int().describe('Those of them whose outcome now contradicts their label.'),
});
export type ReleaseImpact = z.infer<typeof releaseImpact>;
