import { formatPercent } from '@/server/learn/evaluate/quality-wording';

export { formatCount as count, formatNumber as number } from '@/server/counts';
export { conceptName } from '@/server/workspace/core/concept-name';

/** A dash where there is nothing to measure. */
export function percent(fraction: number | null | undefined): string {
  return fraction == null || Number.isNaN(fraction) ? '–' : formatPercent(fraction);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
