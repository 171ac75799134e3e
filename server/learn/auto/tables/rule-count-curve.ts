/** The curve of quality against the number of rules, from which a team can pick a shorter list. */
import { scoreCells, type ConfusionCell } from '../../evaluate/score';
import type { LearnedRule, RuleCountPoint } from '../../method';
import { buildCostMatrix } from '../../wishes';
import { countPredictions, judgeRules, type Fold } from './estimates';
import type { Fit, TableProblem } from './search/fit';
import type { RuleList } from './search/rule-list';

/** Every point holds its rules, so a long list gets points only at these sizes. */
const SIZES = [0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50, 100];

/** The list at each of the sizes, which fall. Each is made from the one before. */
function shortenStepwise({ list, search }: Fit, sizes: readonly number[]): RuleList[] {
  let current = list;
  return sizes.map((size) => {
    if (current.rules.length > size) current = search.shorten(current, size);
    return current;
  });
}

export function traceRuleCounts(
  problem: TableProblem,
  fit: Fit,
  folds: readonly Fold[],
  write: (list: RuleList) => LearnedRule[],
): RuleCountPoint[] {
  const sizes = [Infinity, ...SIZES.filter((size) => size < fit.list.rules.length).reverse()];
  const own = shortenStepwise(fit, sizes);
  const trials =
    folds.length > 0
      ? folds.map((fold) => ({ ...fold, lists: shortenStepwise(fold.fit, sizes) }))
      : [{ fit, heldOut: fit.objective.cases, lists: own }];
  const points = own.flatMap((list, at): RuleCountPoint[] => {
    if (at > 0 && list.rules.length === own[at - 1]!.rules.length) return [];
    const cells = trials.flatMap(({ fit: { objective }, heldOut, lists }) => {
      const predictions = judgeRules(lists[at]!, objective).map(({ label }) => label);
      return countPredictions(lists[at]!, predictions, heldOut, problem.labels);
    });
    return [
      {
        ruleCount: list.rules.length,
        rules: write(list),
        ...measureQuality(cells, problem),
        heldOut: folds.length > 0,
        ...(at === 0 && { chosen: true }),
      },
    ];
  });
  return points.reverse();
}

function measureQuality(cells: readonly ConfusionCell[], { classCount, wishes }: TableProblem) {
  const costs = buildCostMatrix(classCount, wishes.costs);
  const { examples, correct, classes } = scoreCells(classCount, cells);
  const recalls = classes.flatMap(({ recall }) => recall ?? []);
  const cost = cells.reduce((sum, one) => sum + one.count * costs[one.label]![one.prediction]!, 0);
  return {
    accuracy: correct / examples,
    balancedAccuracy: recalls.reduce((sum, recall) => sum + recall, 0) / recalls.length,
    cost: cost / examples,
  };
}
