import { formatPercent } from '@/server/learn/evaluate/quality-wording';

export { conceptName } from '@/server/workspace/core/concept-name';

export const number = (value: number): string => value.toLocaleString('en-GB');

/** As in "1 case" and "2 cases". */
export function count(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

/** A dash where there is nothing to measure. */
export function percent(fraction: number | null | undefined): string {
  return fraction == null || Number.isNaN(fraction) ? '–' : formatPercent(fraction);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
