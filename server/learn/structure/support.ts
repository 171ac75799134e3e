import { linkedPart, part, without, type Description } from '../descriptions/description';
import { linkings } from '../descriptions/linking';
import type { ClassDescription, Derived, Training } from './training';

/** The evidence for one condition, in numbers of patterns. */
export interface ConditionSupport {
  /**
   * How many examples meet the condition, taken with only the conditions that tie it to the head.
   */
  readonly positives: number;
  readonly negatives: number;
  /** The negatives that the description would cover without it and whatever hangs from it. */
  readonly rulesOut: number;
}

export function measureSupport(
  condition: Derived,
  description: ClassDescription,
  training: Training,
  depth: number,
): ConditionSupport {
  const count = (patterns: readonly Description[], hypothesis: Description) =>
    patterns.filter((pattern) => training.matcher.covers(hypothesis, pattern)).length;
  const index = description.conditions.indexOf(condition);
  let path: number[] | undefined;
  for (let size = 1; !path; size++) path = linkings(description, [index], depth, size)[0];
  const alone = part(description, path);
  const rest = linkedPart(without(description, condition), depth);
  return {
    positives: count(training.positives, alone),
    negatives: count(training.negatives, alone),
    rulesOut: count(training.negatives, rest) - count(training.negatives, description),
  };
}
