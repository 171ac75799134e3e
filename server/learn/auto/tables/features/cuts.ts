/** Thresholds as a person would choose them: the roundest number that separates the same cases. */

/** What a measure's numbers stand for. It decides which of them are round. */
export type Scale = 'number' | 'date' | 'hours' | 'rank';

/** A threshold, which splits the values into a lower and an upper side. */
export interface Cut {
  readonly value: number;
  /** Whether `value` itself is on the lower side. */
  readonly isInLower: boolean;
  /** The distance between numbers that are as round as this one. */
  readonly step: number;
}

export const isBelowCut = (value: number, cut: Cut): boolean =>
  cut.isInLower ? value <= cut.value : value < cut.value;

/** Dates are the numbers YYYYMMDD, so these are the steps of a year and of a month. */
const [YEAR, MONTH] = [10_000, 100];
const PARTS_OF_AN_HOUR = [1, 2, 4, 12, 60];

/** The roundest cut that has `low` on its lower side and `high` on its upper side. */
export function findRoundestCut(low: number, high: number, scale: Scale): Cut {
  const { value, step } = findRoundest(low, high, scale);
  return { value, step, isInLower: value < high };
}

function findRoundest(low: number, high: number, scale: Scale): Omit<Cut, 'isInLower'> {
  if (scale === 'rank') return { value: low, step: 1 };
  if (scale === 'date') {
    const year = Math.floor(high / YEAR) * YEAR + 101;
    if (year > low) return { value: year, step: YEAR };
    const month = Math.floor(high / MONTH) * MONTH + 1;
    return month > low ? { value: month, step: 8 * MONTH } : { value: high, step: 1 };
  }
  if (low <= 0 && high >= 0) return { value: 0, step: Infinity };
  if (scale === 'hours' && high - low < 5) {
    for (const parts of PARTS_OF_AN_HOUR) {
      const value = findMultiple(low, high, 1, parts);
      if (value !== undefined) return { value, step: 1 / parts };
    }
  }
  const largest = Math.floor(Math.log10(Math.max(-low, high)));
  for (let power = largest; power > largest - 15; power--) {
    const size = 10 ** Math.max(0, power);
    const parts = 10 ** Math.max(0, -power);
    for (let times = 5; times > 0; times -= 4) {
      const value = findMultiple(low, high, times * size, parts);
      if (value !== undefined) return { value, step: (times * size) / parts };
    }
  }
  return { value: low, step: high - low };
}

/**
 * The multiple of `size / parts` between the two numbers that is nearest to their middle. Dividing
 * last gives exactly the number that would be typed, such as 0.35.
 */
function findMultiple(low: number, high: number, size: number, parts: number): number | undefined {
  const value = (Math.round((((low + high) / 2) * parts) / size) * size) / parts;
  return value >= low && value <= high ? value : undefined;
}

/**
 * Chooses about `most` cuts that share out the sorted values evenly. A value that many cases have
 * counts for at most one share, so that a column of mostly zeros keeps its detail elsewhere.
 */
export function chooseCuts(sorted: Float64Array, most: number, scale: Scale): Cut[] {
  const distinct: number[] = [];
  const weights: number[] = [];
  const heaviest = Math.max(1, sorted.length / most / 2);
  let total = 0;
  for (let at = 0, start = 0; at < sorted.length; at++) {
    if (sorted[at] === sorted[at + 1]) continue;
    distinct.push(sorted[at]!);
    weights.push(Math.min(at + 1 - start, heaviest));
    total += weights.at(-1)!;
    start = at + 1;
  }
  const share = distinct.length <= most + 1 ? 0 : total / most;
  const cuts: Cut[] = [];
  for (let at = 1, from = 0, gathered = 0; at < distinct.length; at++) {
    gathered += weights[at - 1]!;
    if (gathered < share && at < distinct.length - 1) continue;
    cuts.push(findRoundestCut(distinct[from]!, distinct[at]!, scale));
    from = at;
    gathered = 0;
  }
  return cuts;
}
