import type { MethodDescription } from '../method';

/** Combined induction has no `learn`: it starts from a proof, and goes on by asking questions. */
export const combinedInduction: MethodDescription = {
  name: 'combined-induction',
  version: 2,
  title: 'Generalise one solution',
  summary:
    'Starts from one solution that you have accepted, and asks you about similar cases until one rule is left.',
  mode: 'from-solution',
  suitability: ({ theory }) => ({
    obstacle: theory
      ? 'It does not start from labels. To use it, accept a solution on the Ask page.'
      : 'It needs basic rules for this concept, so that there is a solution to start from.',
  }),
};
