import type { Term } from '@/server/logic/term';
import { type Bound, isNumber, readBound, readComparison } from '@/server/model/conditions/goals';

function isTighter(one: Bound, other: Bound): boolean {
  const [limit, rival] = [one.limit.value, other.limit.value];
  if (limit > rival) return one.side === 'lower';
  if (limit < rival) return one.side === 'upper';
  return one.isStrict && !other.isStrict;
}

/** Whether the goal compares two numbers and holds, as `7 >= 2` does once a variable is pinned to 7. */
function isTrueOfNumbers(goal: Term): boolean {
  const read = readComparison(goal);
  if (!read?.isArithmetic || !isNumber(read.left) || !isNumber(read.right)) return false;
  const [left, right] = [read.left.value, read.right.value];
  const outcomes = {
    'at-least': left >= right,
    'at-most': left <= right,
    above: left > right,
    below: left < right,
    is: left >= right && left <= right,
    'is-not': left < right || left > right,
  };
  return outcomes[read.comparison];
}

/**
 * Leaves out the comparisons that say nothing more than the others, such as "at least 2" beside
 * "at least 7". The tightest takes the place of the first, which may be guarding a later goal.
 */
export function dropImpliedThresholds(body: readonly Term[]): Term[] {
  const kept: Term[] = [];
  const tightest = new Map<string, { place: number; bound: Bound }>();
  for (const goal of body) {
    if (isTrueOfNumbers(goal)) continue;
    const bound = readBound(goal);
    if (!bound) {
      kept.push(goal);
      continue;
    }
    const key = `${bound.side} ${bound.variable}`;
    const earlier = tightest.get(key);
    if (earlier && !isTighter(bound, earlier.bound)) continue;
    const place = earlier?.place ?? kept.length;
    kept[place] = goal;
    tightest.set(key, { place, bound });
  }
  return kept;
}
