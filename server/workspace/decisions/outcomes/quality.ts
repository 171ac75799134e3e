import { type QualityReport, reportQuality } from '@/server/learn/evaluate/quality';
import { REFERRED } from '@/server/learn/evaluate/score';
import { buildCostMatrix, type MistakeCost } from '@/server/learn/wishes';
import { isUndecided } from '@/server/runtime/outcome';
import type { View } from '@/server/workspace/core/view';
import { className, NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadWishes, numberCosts } from '@/server/workspace/data/concepts/wishes';

/** A concept with what its team says that mistakes cost today. */
export interface PricedConcept extends Concept {
  readonly costs: readonly MistakeCost[];
}

export async function loadPricedConcept(view: View, id: string): Promise<PricedConcept> {
  const [concept, wishes] = await Promise.all([loadConcept(view, id), loadWishes(view, id)]);
  return { ...concept, costs: numberCosts(concept, wishes) };
}

/** How many decisions had one outcome and turned out to have one answer. */
interface Comparison {
  readonly outcome: string;
  readonly answer: string;
  readonly count: number;
}

/** Every case that the rules do not decide goes to a person, so it counts as referred. */
export function measureDecisions(
  concept: PricedConcept,
  compared: readonly Comparison[],
  heldOut: boolean,
): QualityReport {
  const outcomes = compared.flatMap(({ outcome, answer }) =>
    isUndecided(outcome) ? [answer] : [answer, outcome],
  );
  // A rule that was written by hand may give a class that the concept lacks.
  const classes = [...new Set([...(concept.classes ?? NO_AND_YES), ...outcomes])];
  const cells = compared.map(({ outcome, answer, count }) => ({
    label: classes.indexOf(answer),
    prediction: isUndecided(outcome) ? REFERRED : classes.indexOf(outcome),
    count,
  }));
  const costs = buildCostMatrix(classes.length, concept.costs);
  return reportQuality(cells, { classes: classes.map(className), costs, heldOut });
}

/** Sums the counts of each value, the commonest first. */
function countBy<Item extends { readonly count: number }, Value>(
  items: readonly Item[],
  getValue: (item: Item) => Value,
) {
  const counts = new Map<Value, number>();
  for (const item of items)
    counts.set(getValue(item), (counts.get(getValue(item)) ?? 0) + item.count);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export const countOutcomes = (items: readonly { outcome: string; count: number }[]) =>
  countBy(items, ({ outcome }) => outcome).map(([outcome, count]) => ({ outcome, count }));
