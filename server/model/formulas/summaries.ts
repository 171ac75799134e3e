import type { Summary } from '../conditions/condition';

/**
 * Summarises the values of linked rows as `precedent_summary/3` does, adding them in the same order.
 * It is undefined if one is not a number, and for the least, the most or the mean of none.
 */
export function summarise(
  summary: Exclude<Summary, 'count'>,
  values: readonly (string | number)[],
): number | undefined {
  if (!values.every((value) => typeof value === 'number')) return undefined;
  const sum = values.reduce((total, value) => total + value, 0);
  if (summary === 'sum') return sum;
  if (values.length === 0) return undefined;
  if (summary === 'mean') return sum / values.length;
  const pick = summary === 'least' ? Math.min : Math.max;
  return values.reduce((best, value) => pick(best, value));
}
