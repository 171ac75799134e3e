/** When the background learner runs, and how many cases it chooses among. */

export interface RoundPlan {
  /** The learner does not run with fewer labels than this. */
  readonly leastLabels: number;
  /** How many more labels it waits for before it runs again. */
  readonly newLabels: number;
  /** The most open cases that it chooses among. */
  readonly pool: number;
}

/**
 * Among the first labels, each can overturn the rules, and one reason can say which column matters. So
 * the learner starts at once, and its rounds are short until there are this many labels.
 */
const EARLY_LABELS = 16;
/** With fewer cases than this there is little to choose from, and short rounds are not worth their work. */
const MANY_CASES = 100;
/** The pool is small, so that the short rounds choose among no more cases in all than long ones would. */
const EARLY_ROUND: RoundPlan = { leastLabels: 2, newLabels: 2, pool: 250 };

/** `cases` counts all of the concept's cases, with a label or without. */
export function planRound(labels: number, cases: number): RoundPlan {
  if (labels < EARLY_LABELS && cases >= MANY_CASES) return EARLY_ROUND;
  return { leastLabels: 8, newLabels: Math.max(4, Math.floor(labels / 10)), pool: 1000 };
}
