/** Figures that are measured on a sample of cases, with their 95% confidence intervals. */

/** The normal quantile of a two-sided 95% interval. */
export const Z_95 = 1.959964;

export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/**
 * A share with Wilson's score interval, which stays between 0 and 1 and keeps a width when every
 * case comes out the same way. There must be at least one case.
 */
export function estimateShare(part: number, whole: number): Estimate {
  const value = part / whole;
  const pull = Z_95 ** 2 / whole;
  const centre = (value + pull / 2) / (1 + pull);
  const radius = Math.sqrt(pull * (value * (1 - value) + pull / 4)) / (1 + pull);
  return {
    value,
    low: part === 0 ? 0 : centre - radius,
    high: part === whole ? 1 : centre + radius,
  };
}

/**
 * A weighted sum of independent estimates. On each side, the weighted distances to their limits are
 * squared and added, as in Newcombe's interval for two proportions. No weight may be negative.
 */
export function sumEstimates(terms: readonly (Estimate & { readonly weight: number })[]): Estimate {
  const value = terms.reduce((sum, term) => sum + term.weight * term.value, 0);
  const distanceTo = (limit: 'low' | 'high') =>
    Math.hypot(...terms.map((term) => term.weight * (term[limit] - term.value)));
  return { value, low: Math.max(0, value - distanceTo('low')), high: value + distanceTo('high') };
}
