/** Theta-subsumption (Plotkin 1970): a test, by form alone, that one rule covers all that another does. */
import { LIMITS } from '@/server/limits';
import { variable, type Clause, type Term } from '@/server/logic/term';
import {
  argsIf,
  countVariables,
  equal,
  isGround,
  listItems,
  match,
  type Substitution,
} from '@/server/logic/terms';
import {
  isBranching,
  isNumber,
  listAlternatives,
  readBound,
  readComparison,
  readNegation,
  type Bound,
} from '@/server/model/conditions/goals';

/** Whether a bound on `subject` follows from its being a number, or from a tighter bound on it. */
function boundFollows(wanted: Bound, subject: Term, known: readonly Bound[]): boolean {
  const within = (value: number | bigint, excluded: boolean) => {
    const limit = wanted.limit.value;
    const [low, high] = wanted.side === 'lower' ? [limit, value] : [value, limit];
    return wanted.isStrict && !excluded ? low < high : low <= high;
  };
  if (isNumber(subject)) return within(subject.value, false);
  return known.some(
    (bound) =>
      bound.side === wanted.side &&
      equal(variable(bound.variable), subject) &&
      within(bound.limit.value, bound.isStrict),
  );
}

/** Reads `member(X, [a, b])` and `( X = a ; X = b )`, which are the two ways to list values. */
function readMembership(goal: Term): { subject: Term; items: readonly Term[] } | undefined {
  const [subject, list] = argsIf(goal, 'member', 2) ?? argsIf(goal, 'memberchk', 2) ?? [];
  const items = list && isGround(list) ? listItems(list) : undefined;
  if (subject) return items && { subject, items };
  if (!isBranching(goal)) return undefined;
  const choices = listAlternatives(goal).map(readComparison);
  const left = choices[0]?.left;
  const listed = choices.flatMap((one) =>
    left &&
    one?.comparison === 'is' &&
    !one.isArithmetic &&
    equal(one.left, left) &&
    isGround(one.right)
      ? [one.right]
      : [],
  );
  return left && listed.length === choices.length ? { subject: left, items: listed } : undefined;
}

/** That X is one of a list follows where X is one of its items, or is one of a part of the list. */
function membershipFollows(goal: Term, bindings: Substitution, specific: Clause): boolean {
  const wanted = readMembership(goal);
  const value = wanted?.subject.kind === 'variable' && bindings.get(wanted.subject.name);
  if (!value) return false;
  const isListed = (term: Term) => wanted.items.some((item) => equal(item, term));
  const narrows = (other: Term) => {
    const known = readMembership(other);
    return known && equal(known.subject, value) && known.items.every(isListed);
  };
  return isListed(value) || specific.body.some(narrows);
}

/** The variables that occur within one negation and nowhere else: they mean "for no value". */
function negationLocals({ head, body }: Clause): Set<string> {
  const everywhere = countVariables([head, ...body]);
  const locals = body
    .filter((goal) => readNegation(goal))
    .flatMap((goal) => [...countVariables(goal)])
    .filter(([name, count]) => everywhere.get(name) === count);
  return new Set(locals.map(([name]) => name));
}

/**
 * A substitution that makes `general`'s head that of `specific` and its conditions some of
 * `specific`'s. A comparison with a number may also follow from a tighter one. The test is
 * NP-complete: past `LIMITS.subsumptionSteps` it gives nothing, so a "yes" can always be trusted.
 */
export function subsumption(general: Clause, specific: Clause): Substitution | undefined {
  const knownBounds = specific.body.flatMap((goal) => readBound(goal) ?? []);
  const locals = [...negationLocals(general)];
  const specificLocals = negationLocals(specific);
  let steps = 0;

  function keepsLocalsApart(bindings: Substitution): boolean {
    const images = locals.flatMap((name) => bindings.get(name) ?? []);
    const names = images.flatMap((image) =>
      image.kind === 'variable' && specificLocals.has(image.name) ? image.name : [],
    );
    return new Set(names).size === images.length;
  }

  function extensions(goal: Term, bindings: Substitution): Substitution[] {
    const bound = readBound(goal);
    const subject = bound && bindings.get(bound.variable);
    if (bound && subject && boundFollows(bound, subject, knownBounds)) return [bindings];
    if (membershipFollows(goal, bindings, specific)) return [bindings];
    return specific.body.flatMap((candidate) => {
      if ('name' in goal && 'name' in candidate && goal.kind !== 'variable') {
        if (goal.name !== candidate.name) return [];
      }
      steps++;
      const extended = match(goal, candidate, bindings);
      return extended && keepsLocalsApart(extended) ? [extended] : [];
    });
  }

  function search(goals: readonly Term[], bindings: Substitution): Substitution | undefined {
    // A goal that holds without binding anything is done with, and costs no level of recursion.
    const open = goals
      .map((goal) => ({ goal, ways: extensions(goal, bindings) }))
      .filter(({ ways }) => !ways.some((way) => way.size === bindings.size));
    if (open.length === 0) return bindings;
    // A test may follow once its subject is bound, so tests wait for the other goals.
    const plain = open.filter(({ goal }) => !readBound(goal) && !readMembership(goal));
    const tightest = (plain.length > 0 ? plain : open).reduce((best, next) =>
      next.ways.length < best.ways.length ? next : best,
    );
    const rest = open.filter((other) => other !== tightest).map(({ goal }) => goal);
    for (const way of tightest.ways) {
      if (steps > LIMITS.subsumptionSteps) return undefined;
      const found = search(rest, way);
      if (found) return found;
    }
    return undefined;
  }

  const start = match(general.head, specific.head);
  return start && search(general.body, start);
}

export function subsumes(general: Clause, specific: Clause): boolean {
  return subsumption(general, specific) !== undefined;
}

export function equivalent(a: Clause, b: Clause): boolean {
  return subsumes(a, b) && subsumes(b, a);
}

/**
 * Keeps the items that no other item is above. Of several that are each above the other, the first
 * is kept.
 */
export function maximal<T>(items: readonly T[], above: (a: T, b: T) => boolean): T[] {
  let kept: T[] = [];
  for (const item of items) {
    if (kept.some((other) => above(other, item))) continue;
    kept = [...kept.filter((other) => !above(item, other)), item];
  }
  return kept;
}
