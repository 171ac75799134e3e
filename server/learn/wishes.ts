/** What a team wants of its rules, besides that they fit the labels. */

/**
 * What it costs to get a case wrong. Classes are labels, as in `Example`. A cost for a pair of
 * classes overrides the cost for the true class alone, and a mistake with neither costs 1.
 */
export interface MistakeCost {
  /** The case's true class. */
  readonly actual: number;
  /** The class that it is wrongly given. Left out, the cost holds for any wrong class. */
  readonly predicted?: number;
  readonly cost: number;
}

/** Plain data, in which every part may be left out. */
export interface Wishes {
  readonly costs?: readonly MistakeCost[];
  /** The most rules, not counting the default. */
  readonly maxRules?: number;
  /** The predicates, without an arity, of columns that no rule may use, directly or in a formula. */
  readonly ignoredColumns?: readonly string[];
  /** From 0 to 1. A rule that is right less often than this refers its cases to a person. */
  readonly referBelow?: number;
}

/** The cost of giving a case of the class `actual` the class `predicted`, as `matrix[actual][predicted]`. */
export function buildCostMatrix(
  classCount: number,
  costs: readonly MistakeCost[] = [],
): number[][] {
  const findCost = (actual: number, predicted: number | undefined) =>
    costs.findLast((one) => one.actual === actual && one.predicted === predicted)?.cost;
  const labels = Array.from({ length: classCount }, (_, label) => label);
  return labels.map((actual) =>
    labels.map((predicted) =>
      actual === predicted ? 0 : (findCost(actual, predicted) ?? findCost(actual, undefined) ?? 1),
    ),
  );
}
