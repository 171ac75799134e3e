/** What a hypothesis asks of one value. A case's own value is the narrowest constraint there is. */
import type { Term } from '@/server/logic/term';
import { maximal } from '../subsumption';

export type Constraint = Any | Category | ValueRange;

/**
 * The constraint that asks nothing. As the value of a case it means "missing", which no other
 * constraint admits.
 */
interface Any {
  readonly kind: 'any';
}

/** A value, with every value that is declared a kind of it. A scale makes each only once. */
export interface Category {
  readonly kind: 'category';
  readonly term: Term;
  readonly key: string;
  /** This category and all that it is a kind of. */
  readonly above: Set<Category>;
  readonly children: Category[];
}

export interface ValueRange {
  readonly kind: 'range';
  readonly low: End;
  readonly high: End;
}

/** One end of a range. Its value is infinite where the range is open on that side. */
interface End {
  readonly value: number;
  readonly excluded?: boolean;
}

export const ANY: Any = { kind: 'any' };

const reachesBelow = (a: End, b: End) =>
  a.value < b.value || (a.value === b.value && (!a.excluded || !!b.excluded));
const reachesAbove = (a: End, b: End) =>
  a.value > b.value || (a.value === b.value && (!a.excluded || !!b.excluded));

export function isEmptyRange({ low, high }: ValueRange): boolean {
  return low.value > high.value || (low.value === high.value && !!(low.excluded ?? high.excluded));
}

export function admits(outer: Constraint, inner: Constraint): boolean {
  if (outer.kind === 'any') return true;
  if (outer.kind === 'category') return inner.kind === 'category' && inner.above.has(outer);
  return (
    inner.kind === 'range' &&
    reachesBelow(outer.low, inner.low) &&
    reachesAbove(outer.high, inner.high)
  );
}

/**
 * The narrowest constraints that admit both: an interval widened, a hierarchy climbed, or else a
 * constant turned into a variable. There are several only where a value has several parents.
 */
export function joins(a: Constraint, b: Constraint): Constraint[] {
  if (admits(a, b)) return [a];
  if (a.kind === 'range' && b.kind === 'range') {
    const low = reachesBelow(a.low, b.low) ? a.low : b.low;
    const high = reachesAbove(a.high, b.high) ? a.high : b.high;
    return [{ kind: 'range', low, high }];
  }
  if (a.kind !== 'category' || b.kind !== 'category') return [ANY];
  const shared = [...a.above].filter((category) => b.above.has(category));
  return shared.length === 0 ? [ANY] : maximal(shared, (low, high) => admits(high, low));
}

export function constraintKey(constraint: Constraint): string {
  if (constraint.kind === 'any') return '_';
  if (constraint.kind === 'category') return constraint.key;
  const { low, high } = constraint;
  return `${low.excluded ? '(' : '['}${low.value} ${high.value}${high.excluded ? ')' : ']'}`;
}

/** Every way to take one item from each list. */
export function combinations<Item>(choices: readonly (readonly Item[])[]): Item[][] {
  if (choices.every((items) => items.length === 1)) return [choices.map((items) => items[0]!)];
  return choices.reduce<Item[][]>(
    (partial, items) => partial.flatMap((chosen) => items.map((item) => [...chosen, item])),
    [[]],
  );
}
