import type { Term } from '@/server/logic/term';
import { compare, equal } from '@/server/logic/terms';
import {
  isAmount,
  type Amount,
  type Space,
  type SpaceVariable,
  type ValueClass,
  type Values,
} from './space';

/** What a rule asks of one variable. A range that lacks an end is open on that side. */
export type Restriction =
  | { readonly kind: 'any' }
  | { readonly kind: 'value'; readonly value: Term }
  | ({ readonly kind: 'class' } & ValueClass)
  | { readonly kind: 'range'; readonly min?: Amount; readonly max?: Amount };

/**
 * One way to loosen one variable, rung by rung. Level 0 holds to the accepted value and level
 * `top` asks nothing. A number has two ladders, one for each end of its range; any other variable
 * has one.
 */
export interface Ladder {
  readonly variable: number;
  readonly top: number;
  /** The lowest level that admits the value. */
  levelOf(value: Term): number;
  /** What a level below the top asks. */
  restrictionAt(level: number): Restriction;
}

/**
 * One level for each ladder. It stands for a rule, and also for an instance: the narrowest rule
 * that covers it. Generality and coverage are then both the same comparison, `within`.
 */
export type Levels = readonly number[];

export function within(inner: Levels, outer: Levels): boolean {
  return inner.every((level, i) => level <= outer[i]!);
}

/** The narrowest rule that covers both. */
export function join(a: Levels, b: Levels): Levels {
  return a.map((level, i) => Math.max(level, b[i]!));
}

/** The ladders on which the instance lies outside the rule. */
export function differences(instance: Levels, rule: Levels): number[] {
  return instance.flatMap((level, i) => (level > rule[i]! ? [i] : []));
}

export function compareLevels(a: Levels, b: Levels): number {
  const first = a.findIndex((level, i) => level !== b[i]);
  return first < 0 ? 0 : a[first]! - b[first]!;
}

export function findLevels(ladders: readonly Ladder[], values: Values): Levels {
  return ladders.map((ladder) => ladder.levelOf(values[ladder.variable]!));
}

/** The first index at which the test holds, given that it holds from there on. */
function firstWhere<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function classLadder(variable: number, value: Term, classes: readonly ValueClass[]): Ladder {
  const sorted = classes.map(({ members }) => members.toSorted(compare));
  const has = (members: readonly Term[], term: Term) => {
    const found = members[firstWhere(members, (member) => compare(member, term) >= 0)];
    return found !== undefined && equal(found, term);
  };
  return {
    variable,
    top: classes.length + 1,
    levelOf: (term) =>
      equal(term, value) ? 0 : 1 + firstWhere(sorted, (members) => has(members, term)),
    restrictionAt: (level) =>
      level === 0 ? { kind: 'value', value } : { kind: 'class', ...classes[level - 1]! },
  };
}

/** `rungs` run from the accepted value outwards. The last is the top: nothing lies beyond it. */
function endLadder(variable: number, end: 'min' | 'max', rungs: readonly Amount[]): Ladder {
  const top = rungs.length - 1;
  const admits = (rung: Amount, { value }: Amount) =>
    end === 'min' ? value >= rung.value : value <= rung.value;
  return {
    variable,
    top,
    levelOf: (term) =>
      isAmount(term)
        ? Math.min(
            top,
            firstWhere(rungs, (rung) => admits(rung, term)),
          )
        : top,
    restrictionAt: (level) => ({ kind: 'range', [end]: rungs[level]! }),
  };
}

function laddersFor(
  { value, scale }: SpaceVariable,
  index: number,
  seen: readonly Term[],
): Ladder[] {
  if (scale.kind !== 'range' || !isAmount(value)) {
    return [classLadder(index, value, scale.kind === 'hierarchy' ? scale.classes : [])];
  }
  const all = [...seen.filter(isAmount).sort(compare), ...scale.steps];
  const steps = [...new Map(all.map((step) => [step.value, step])).values()].sort(compare);
  return [
    endLadder(index, 'min', steps.filter((step) => step.value <= value.value).reverse()),
    endLadder(
      index,
      'max',
      steps.filter((step) => step.value >= value.value),
    ),
  ];
}

/** A range may also end at any number in the evidence, because facts can arrive after analysis. */
export function buildLadders(space: Space, evidence: readonly Values[]): Ladder[] {
  return space.variables.flatMap((variable, i) =>
    laddersFor(
      variable,
      i,
      evidence.map((values) => values[i]!),
    ),
  );
}

/** What the rule asks of one variable. A range that leaves only the accepted value is that value. */
export function findRestriction(
  space: Space,
  ladders: readonly Ladder[],
  rule: Levels,
  variable: number,
): Restriction {
  const own = ladders.flatMap((ladder, i) =>
    ladder.variable === variable ? [{ ladder, level: rule[i]! }] : [],
  );
  if (own.every(({ level }) => level === 0)) {
    return { kind: 'value', value: space.variables[variable]!.value };
  }
  return own
    .filter(({ ladder, level }) => level < ladder.top)
    .reduce<Restriction>((sum, { ladder, level }) => ({ ...sum, ...ladder.restrictionAt(level) }), {
      kind: 'any',
    });
}
