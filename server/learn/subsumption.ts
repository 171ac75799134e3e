/** Theta-subsumption (Plotkin 1970): a test, by form alone, that one rule covers all that another does. */
import { LIMITS } from '@/server/limits';
import type { Clause, Term } from '@/server/logic/term';
import {
  argsIf,
  countVariables,
  equal,
  isGround,
  listItems,
  match,
  substitute,
  variablesOf,
  type Substitution,
} from '@/server/logic/terms';

/** `subject >= limit` and its kin. `side` is 1 for a lower bound and -1 for an upper one. */
interface Bound {
  readonly subject: Term;
  readonly side: number;
  readonly strict: boolean;
  readonly limit: number | bigint;
}

const COMPARISONS = new Map([
  ['>=', { side: 1, strict: false }],
  ['>', { side: 1, strict: true }],
  ['=<', { side: -1, strict: false }],
  ['<', { side: -1, strict: true }],
]);

const numberOf = (term: Term) =>
  term.kind === 'integer' || term.kind === 'float' ? term.value : undefined;

function boundOf(goal: Term): Bound | undefined {
  if (goal.kind !== 'compound' || goal.args.length !== 2) return undefined;
  const comparison = COMPARISONS.get(goal.name);
  if (!comparison) return undefined;
  const [left, right] = goal.args as [Term, Term];
  const [leftNumber, rightNumber] = [numberOf(left), numberOf(right)];
  if (rightNumber !== undefined) return { ...comparison, subject: left, limit: rightNumber };
  if (leftNumber === undefined) return undefined;
  return { ...comparison, side: -comparison.side, subject: right, limit: leftNumber };
}

function boundFollows(wanted: Bound, subject: Term, known: readonly Bound[]): boolean {
  const within = (value: number | bigint, excluded: boolean) => {
    const [low, high] = wanted.side > 0 ? [wanted.limit, value] : [value, wanted.limit];
    return wanted.strict && !excluded ? low < high : low <= high;
  };
  const value = numberOf(subject);
  if (value !== undefined) return within(value, false);
  return known.some(
    (bound) =>
      bound.side === wanted.side &&
      equal(bound.subject, subject) &&
      within(bound.limit, bound.strict),
  );
}

/** `member(X, List)` follows where X is one of the list, or is a member of a part of it. */
function membershipFollows(goal: Term, bindings: Substitution, specific: Clause): boolean {
  const [subject, list] = argsIf(goal, 'member', 2) ?? [];
  const value = subject?.kind === 'variable' && bindings.get(subject.name);
  const items = value && list && isGround(list) && listItems(list);
  if (!items) return false;
  const isListed = (term: Term) => items.some((item) => equal(item, term));
  const narrows = (other: Term) => {
    const args = argsIf(other, 'member', 2);
    return args && equal(args[0], value) && listItems(args[1])?.every(isListed);
  };
  return isListed(value) || specific.body.some(narrows);
}

/** The variables that occur within one negation and nowhere else: they mean "for no value". */
function negationLocals({ head, body }: Clause): Set<string> {
  const everywhere = countVariables([head, ...body]);
  const locals = body
    .filter((goal) => argsIf(goal, '\\+', 1) ?? argsIf(goal, 'not', 1))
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
  const knownBounds = specific.body.flatMap((goal) => boundOf(goal) ?? []);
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
    const bound = boundOf(goal);
    if (bound && variablesOf(goal).every((name) => bindings.has(name))) {
      return boundFollows(bound, substitute(bound.subject, bindings), knownBounds)
        ? [bindings]
        : [];
    }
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
    const plain = open.filter(({ goal }) => !boundOf(goal) && !argsIf(goal, 'member', 2));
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
