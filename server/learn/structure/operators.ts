/** The paper's generalisation rules (section 3), and the naming of what they did. */
import { admits, combinations, type Constraint } from '../descriptions/constraint';
import {
  commonConditions,
  conditionKey,
  isObject,
  linkedPart,
  without,
  type Description,
} from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';
import { charge } from '../descriptions/steps';
import { maximal } from '../subsumption';
import { buildSkeleton, type ClassDescription, type Derived, type Training } from './training';

export type GeneralisingOperator = 'add' | 'drop' | 'variable' | 'widen' | 'climb';

interface DescriptionChange {
  readonly operator: GeneralisingOperator;
  /** The `source` of the condition. */
  readonly source: number;
}

export const descriptionKey = ({ conditions }: Description) => conditions.map(conditionKey).join();

/**
 * The least generalisations that cover the pattern and keep every condition. Each lays the
 * description over the pattern in one way, and then widens intervals, climbs hierarchies, and
 * turns into variables the constants that have no more in common.
 */
export function widenings(
  description: ClassDescription,
  pattern: Description,
  matcher: Matcher,
): ClassDescription[] {
  const distinct = new Map<string, ClassDescription>();
  for (const images of matcher.pairings(buildSkeleton(description), pattern)) {
    charge(matcher.meter, 30 * images.length);
    const choices = description.conditions.map((condition, at) =>
      commonConditions(condition, images[at]!),
    );
    for (const conditions of combinations(choices)) {
      const widened = { head: description.head, conditions };
      distinct.set(descriptionKey(widened), widened);
    }
  }
  return maximal([...distinct.values()], (narrow, wide) => matcher.covers(wide, narrow));
}

/** The dropping-condition rule, applied wherever the description stays consistent. */
export function withoutNeedless(
  description: ClassDescription,
  training: Training,
  depth: number,
): ClassDescription {
  return description.conditions.reduceRight((kept, condition) => {
    const shorter = linkedPart(without(kept, condition), depth);
    return training.isConsistent(shorter) ? shorter : kept;
  }, description);
}

function operatorsBetween(before: Derived, after: Derived): GeneralisingOperator[] {
  return after.args.flatMap((now, at) => {
    const was = before.args[at] as Constraint;
    if (isObject(now) || (admits(was, now) && admits(now, was))) return [];
    if (!admits(now, was)) return 'add';
    return ({ any: 'variable', range: 'widen', category: 'climb' } as const)[now.kind];
  });
}

/** What turns one description into another. A condition that became narrower counts as added. */
export function changesBetween(
  before: ClassDescription | undefined,
  after: ClassDescription,
): DescriptionChange[] {
  const earlier = new Map(before?.conditions.map((condition) => [condition.source, condition]));
  const kept = after.conditions.flatMap((condition) => {
    const was = earlier.get(condition.source);
    earlier.delete(condition.source);
    const operators: GeneralisingOperator[] = was ? operatorsBetween(was, condition) : ['add'];
    return [...new Set(operators)].map((operator) => ({ operator, source: condition.source }));
  });
  return [...kept, ...[...earlier.keys()].map((source) => ({ operator: 'drop' as const, source }))];
}
