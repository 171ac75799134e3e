/** Numbers as messages and pages show them. Pages import this file. */

/** As in "1,200". */
export const formatNumber = (value: number): string => value.toLocaleString('en-GB');

/** A count with its noun, as in "1 case" or "1,200 cases". */
export const formatCount = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;
