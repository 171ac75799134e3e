import { minimalHittingSets } from '../irredundant-covers/covers';
import { compareLevels, differences, join, within, type Ladder, type Levels } from './ladder';

/**
 * The rejections that still say something, each widened to the specific boundary. A rule covers
 * the widened instance exactly when it covers the instance, and widening shows which are implied.
 */
export function nearestRejections(specific: Levels, rejections: readonly Levels[]): Levels[] {
  const nearest: Levels[] = [];
  // In this order, an instance comes after every instance that lies within it.
  for (const instance of rejections.map((levels) => join(specific, levels)).sort(compareLevels)) {
    if (within(instance, specific) || nearest.some((other) => within(other, instance))) continue;
    nearest.push(instance);
  }
  return nearest;
}

/**
 * The widest rules that exclude every rejection. A rule excludes one by stopping a ladder just
 * short of it, so the boundary is the irredundant covers of the rejections by such stops
 * (VanLehn 1987), where Ling could use only rejections that differ in one variable.
 */
export function generalBoundary(
  ladders: readonly Ladder[],
  specific: Levels,
  rejected: readonly Levels[],
): { rules: Levels[]; complete: boolean } {
  const stops = ladders.flatMap((_, ladder) => {
    const levels = new Set(rejected.map((instance) => instance[ladder]! - 1));
    return [...levels]
      .filter((level) => level >= specific[ladder]!)
      .map((level) => ({ ladder, level }));
  });
  const { covers, complete } = minimalHittingSets(
    rejected.map((instance) =>
      stops.flatMap(({ ladder, level }, i) => (instance[ladder]! > level ? [i] : [])),
    ),
  );
  const top = ladders.map((ladder) => ladder.top);
  const coversRejection = (rule: Levels) => rejected.some((instance) => within(instance, rule));
  const rules = covers.flatMap((cover) => {
    const chosen = cover.map((i) => stops[i]!);
    const rule = chosen.reduce<Levels>(
      (levels, { ladder, level }) => levels.with(ladder, level),
      top,
    );
    // No stop of a cover can be dropped, but on a long ladder one may still be too low.
    const widest = chosen.every(({ ladder, level }) =>
      coversRejection(rule.with(ladder, level + 1)),
    );
    return widest ? [rule] : [];
  });
  return { rules, complete };
}

/** The fewest accepted instances that, with the accepted solution, force an instance in. */
export function smallestWitnesses(
  instance: Levels,
  accepted: readonly { readonly id: string; readonly levels: Levels }[],
): string[] {
  const needs = differences(
    instance,
    instance.map(() => 0),
  ).map((ladder) =>
    accepted.flatMap(({ levels }, i) => (levels[ladder]! >= instance[ladder]! ? [i] : [])),
  );
  // Should the search hit its limit, one witness for each ladder still explains the conflict.
  const [cover = [...new Set(needs.map((need) => need[0]!))]] = minimalHittingSets(needs, {
    limit: 1,
  }).covers;
  return cover.map((i) => accepted[i]!.id);
}
