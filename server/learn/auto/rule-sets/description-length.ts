/** The length in bits of a message that gives some rules, and then the examples that they get wrong. */
import type { Language } from '../../coverage/language';

/** A cache of log2(n!), which grows as larger numbers are asked for. */
const logFactorials = [0];

function logFactorial(count: number): number {
  for (let next = logFactorials.length; next <= count; next++) {
    logFactorials.push(logFactorials[next - 1]! + Math.log2(next));
  }
  return logFactorials[count]!;
}

/**
 * To say how many of some examples are exceptions, and which. Past a half the price goes on
 * rising, or rules that are reliably wrong would be as cheap as rules that are right.
 */
export function exceptionBits(exceptions: number, total: number): number {
  const told = Math.min(exceptions, total >> 1);
  return (
    logFactorial(total + 1) -
    logFactorial(told) -
    logFactorial(total - told) +
    2 * (exceptions - told)
  );
}

/**
 * For rules that cover `p` of the positives and `n` of the negatives: the mean of two codes
 * (Quinlan 1995). Listing the exceptions on each side apart does justice to a rare class, and
 * listing them together keeps a shorter message from meaning more mistakes.
 */
export function dataBits(p: number, n: number, positives: number, negatives: number): number {
  const apart =
    exceptionBits(n, p + n) + exceptionBits(positives - p, positives + negatives - p - n);
  return (apart + exceptionBits(n + positives - p, positives + negatives)) / 2;
}

/**
 * Many rules mean the same, so a code that tells them all apart is too long (Quinlan 1995). A
 * relational language that an expert has chosen deserves more trust than one that was inferred,
 * and modes more than bare predicates. The figures come from cross-validation on training data, and
 * from generated tasks with wrong labels.
 */
const DISCOUNT = { nothing: 0.8, predicates: 0.6, modes: 0.5 };
const LOWEST_SCALE = 0.5;

/**
 * What one bit of a rule counts for, given for some frames the prices of the tests that differ on
 * the examples. Where many spellings mean the same, the prices shrink until the tests of some frame
 * fill the code (Kraft's inequality).
 */
export function weightOfRules(
  frames: readonly (readonly number[])[],
  declared: Language['declared'],
): number {
  let scale = 1;
  const isFull = (prices: readonly number[]) =>
    prices.reduce((sum, price) => sum + 2 ** (-scale * price), 0) >= 1;
  while (scale > LOWEST_SCALE && !frames.some(isFull)) scale -= 1 / 32;
  return scale * DISCOUNT[declared];
}
