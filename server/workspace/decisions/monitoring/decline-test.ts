/**
 * Tests whether rules have got clearly worse, in a way that may be repeated after every answer.
 *
 * An ordinary test at 1% raises a false alarm sooner or later if it is repeated often enough. This
 * one is a mixture sequential probability ratio test. While the error rate is within what is
 * tolerated, the likelihood ratio of "worse" against "tolerated" is a non-negative supermartingale,
 * so by Ville's inequality the chance that it ever reaches 1/α is at most α.
 */
import { estimateShare } from '@/server/learn/evaluate/intervals';

/** The chance that a release which has not got worse ever gets a warning. */
const FALSE_ALARM_CHANCE = 0.01;
/** Rules do somewhat better on the cases that they were learned from, and that is no decline. */
const TOLERATED_DROP = 0.05;
const ALTERNATIVES = 10;

export interface Score {
  readonly cases: number;
  readonly right: number;
}

/** The lowest accuracy that is no decline. Where too little was known, rules must be right half the time. */
export function findToleratedAccuracy({ cases, right }: Score): number {
  if (cases === 0) return 0.5;
  const { value, low } = estimateShare(right, cases);
  return Math.max(low - TOLERATED_DROP, Math.min(0.5, value - TOLERATED_DROP), 0);
}

/** The logarithm of the ratio, averaged over accuracies that are spread evenly below the tolerated one. */
function computeLogRatio({ cases, right }: Score, tolerated: number): number {
  const logs = Array.from({ length: ALTERNATIVES }, (_, step) => {
    const worse = (tolerated * (step + 0.5)) / ALTERNATIVES;
    return (
      right * Math.log(worse / tolerated) +
      (cases - right) * Math.log((1 - worse) / (1 - tolerated))
    );
  });
  const most = Math.max(...logs);
  return most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0) / ALTERNATIVES);
}

/**
 * Finds the day since which the evidence of a decline is strongest, if it is strong enough. A long
 * good run would otherwise hide a recent bad one. The chance of a false alarm is shared out: evenly
 * among the `tests` that are run side by side, and as 1/(k(k+1)), which sums to 1, to the kth day.
 */
export function findDecline(
  days: readonly (Score & { readonly day: string })[],
  tolerated: number,
  tests: number,
) {
  if (tolerated === 0) return undefined;
  let since = { cases: 0, right: 0 };
  let strongest: (Score & { since: string }) | undefined;
  let margin = 0;
  for (let k = days.length; k >= 1; k--) {
    const { day, cases, right } = days[k - 1]!;
    since = { cases: since.cases + cases, right: since.right + right };
    const excess =
      computeLogRatio(since, tolerated) - Math.log((tests * k * (k + 1)) / FALSE_ALARM_CHANCE);
    if (excess >= margin) [strongest, margin] = [{ ...since, since: day }, excess];
  }
  return strongest;
}
