/** What makes one rule, or one set of rules, better than another. */
import type { Objective } from '../beam/beam';

import type { CandidateRuleSet } from './rule-set';

/** A difference of fewer bits than this comes from rounding. */
export const EPSILON = 1e-6;

/** Given the rules so far, says what the next rule should be good at. */
export type Criterion = (set: CandidateRuleSet) => Objective;

export const shortest: Criterion = (set) => set.saving;

/** Covers positives at a fixed price for each negative. */
function pricing({ problem }: CandidateRuleSet, negativePrice: number): Objective {
  const worth = 2 + Math.log2(1 + problem.negativeCount / problem.positiveCount);
  return (p, n, bits) => worth * (p - negativePrice * n) - problem.weight * bits;
}

const oddsOf = ({ problem }: CandidateRuleSet) =>
  problem.positiveCount / (problem.negativeCount || 1);

/**
 * Prefers precise rules: the odds of being right must be four to one, and twice those of having no
 * rule.
 */
export const careful: Criterion = (set) => pricing(set, Math.max(4, 2 * oddsOf(set)));

/** Lifts every rule with no negative above zero, however few positives it has. */
const ANY_WILL_DO = 1000;

/**
 * Prefers the rule that covers the most positive examples and no negative one, for the fewest bits.
 */
export const exact: Criterion = (set) => {
  const priced = pricing(set, 0);
  return (p, n, bits) => (n > 0 ? -Infinity : ANY_WILL_DO + priced(p, n, bits));
};

/** A flawless set is likelier than its length says, for many tasks have no noise at all. */
const FLAWLESS_BITS = 12;

/** The most bits that flawless rules may take and still be better than a set. */
export const computeBitCeiling = (set: CandidateRuleSet): number => merit(set) + FLAWLESS_BITS;

/** The bits by which rule sets are compared, with a bonus for making no error. Less is better. */
export function merit(set: CandidateRuleSet): number {
  return set.errors === 0 ? set.bits - FLAWLESS_BITS : set.bits;
}

export const better = (one: CandidateRuleSet, other: CandidateRuleSet): CandidateRuleSet =>
  merit(other) < merit(one) - EPSILON ? other : one;

/** Flawless rules are taken to be the right ones if they are this much shorter than the labels. */
export const CONVINCING = 0.4;

export function isConvincing({ errors, ruleBits, problem }: CandidateRuleSet): boolean {
  return errors === 0 && ruleBits <= CONVINCING * problem.labelBits;
}
