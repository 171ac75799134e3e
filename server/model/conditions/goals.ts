/** Takes Prolog goals apart and puts them together, so that other folders need not know how. */
import { walkCalls } from '@/server/logic/lint/goals';
import {
  getArguments,
  atom,
  compound,
  isCallable,
  getPredicate,
  splitPredicate,
  variable,
  type Callable,
  type Float,
  type Integer,
  type Term,
} from '@/server/logic/term';
import { argsIf, conjunction, isAtom, subterms } from '@/server/logic/terms';
import type { Comparison } from './condition';

const CONTROL = new Set([',/2', ';/2', '|/2', '->/2', '*->/2', '\\+/1', 'not/1', '!/0']);

/** Whether the goal is a conjunction, a disjunction, an if-then-else, a negation or a cut. */
export const isControl = (goal: Term): boolean =>
  isCallable(goal) && CONTROL.has(getPredicate(goal));

/** Whether the goal chooses between branches: a disjunction or an if-then-else. */
export const isBranching = (goal: Term): boolean =>
  [';', '|', '->', '*->'].some((name) => argsIf(goal, name, 2));

/** Whether a cut appears anywhere in the goal, however far it reaches. */
export const containsCut = (goal: Term): boolean =>
  [...subterms(goal)].some((term) => isAtom(term, '!'));

/**
 * The goals that are called, from left to right, without the control constructs around them. A
 * built-in such as `findall/3` is listed, and so are the goals that it is given.
 */
export function listCalls(goals: readonly Term[]): Callable[] {
  return [...walkCalls(goals)].flatMap(({ goal, predicate }) => {
    // A goal that is given to `maplist` or `call` is called with more arguments than it shows.
    const { arity } = splitPredicate(predicate);
    const args = Array.from(
      { length: arity },
      (_, at) => getArguments(goal)[at] ?? variable(`_${at}`),
    );
    const call = args.length === getArguments(goal).length ? goal : compound(goal.name, args);
    return isControl(call) ? [] : [call];
  });
}

/** The goal under `\+` or `not`, or undefined if this is no negation. */
export const readNegation = (goal: Term): Term | undefined =>
  (argsIf(goal, '\\+', 1) ?? argsIf(goal, 'not', 1))?.[0];

export const negate = (...goals: Term[]): Term => compound('\\+', [conjunction(goals)]);

interface IfThenElse {
  readonly when: Term;
  readonly then: Term;
  /** Absent where the goal has no else branch, and so fails when `when` does. */
  readonly otherwise?: Term;
}

export function readIfThenElse(goal: Term): IfThenElse | undefined {
  const [first = goal, otherwise] = argsIf(goal, ';', 2) ?? [];
  const branch = argsIf(first, '->', 2);
  return branch && { when: branch[0], then: branch[1], otherwise };
}

export const writeIfThenElse = (when: Term, then: Term, otherwise: Term): Term =>
  compound(';', [compound('->', [when, then]), otherwise]);

/** The alternatives of a disjunction. Any other goal, an if-then-else too, is its only alternative. */
export function listAlternatives(goal: Term): Term[] {
  const alternatives: Term[] = [];
  const pending = [goal];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const sides = argsIf(next, ';', 2);
    if (sides && !argsIf(sides[0], '->', 2) && !argsIf(sides[0], '*->', 2))
      pending.push(sides[1], sides[0]);
    else alternatives.push(next);
  }
  return alternatives;
}

/** It is `fail` when there are no goals. */
export function disjunction(goals: readonly Term[]): Term {
  // On the left of a semicolon, a bare `If -> Then` would take what follows as its else branch.
  const closed = (goal: Term) =>
    (argsIf(goal, '->', 2) ?? argsIf(goal, '*->', 2)) ? compound(';', [goal, atom('fail')]) : goal;
  return goals.length === 0
    ? atom('fail')
    : goals.reduceRight((rest, goal) => compound(';', [closed(goal), rest]));
}

/** The operator that compares two numbers in each way. */
export const ARITHMETIC_OPERATORS: Readonly<Record<Comparison, string>> = {
  is: '=:=',
  'is-not': '=\\=',
  'at-least': '>=',
  'at-most': '=<',
  above: '>',
  below: '<',
};

/** What says the same once the two sides have changed places. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  is: 'is',
  'is-not': 'is-not',
  'at-least': 'at-most',
  'at-most': 'at-least',
  above: 'below',
  below: 'above',
};

/** What holds of two values exactly when the comparison does not. */
export const OPPOSITE: Readonly<Record<Comparison, Comparison>> = {
  is: 'is-not',
  'is-not': 'is',
  'at-least': 'below',
  'at-most': 'above',
  above: 'at-most',
  below: 'at-least',
};

export interface ComparisonGoal {
  readonly comparison: Comparison;
  readonly left: Term;
  readonly right: Term;
  /** Whether both sides are evaluated as numbers. If not, they are compared as terms. */
  readonly isArithmetic: boolean;
}

const BY_OPERATOR = new Map<string, Comparison>([
  ...Object.entries(ARITHMETIC_OPERATORS).map(
    ([kind, name]) => [name, kind as Comparison] as const,
  ),
  ['=', 'is'],
  ['==', 'is'],
  ['\\=', 'is-not'],
  ['\\==', 'is-not'],
]);

/** Reads one of the six comparisons of numbers, or `=`, `==`, `\=` or `\==`. */
export function readComparison(goal: Term): ComparisonGoal | undefined {
  if (goal.kind !== 'compound' || goal.args.length !== 2) return undefined;
  const comparison = BY_OPERATOR.get(goal.name);
  if (!comparison) return undefined;
  const [left, right] = getArguments(goal) as [Term, Term];
  return { comparison, left, right, isArithmetic: ARITHMETIC_OPERATORS[comparison] === goal.name };
}

export const writeComparison = (comparison: Comparison, left: Term, right: Term): Term =>
  compound(ARITHMETIC_OPERATORS[comparison], [left, right]);

/** The goal that holds when this one does not: `X < 5` for `X >= 5`, and a negation otherwise. */
export function writeOpposite(goal: Term): Term {
  const read = readComparison(goal);
  return read?.isArithmetic
    ? writeComparison(OPPOSITE[read.comparison], read.left, read.right)
    : negate(goal);
}

export const isNumber = (term: { readonly kind: string }): term is Integer | Float =>
  term.kind === 'integer' || term.kind === 'float';

/** A variable that is compared with a number. */
export interface Bound {
  readonly variable: string;
  /** A lower bound keeps the values above it. */
  readonly side: 'lower' | 'upper';
  readonly isStrict: boolean;
  readonly limit: Integer | Float;
}

/** Reads a threshold that is written either way round, as `X >= 5` or as `5 =< X`. */
export function readBound(goal: Term): Bound | undefined {
  const read = readComparison(goal);
  if (!read || read.comparison === 'is' || read.comparison === 'is-not') return undefined;
  const [subject, limit, comparison] = isNumber(read.left)
    ? [read.right, read.left, MIRRORED[read.comparison]]
    : [read.left, read.right, read.comparison];
  if (subject.kind !== 'variable' || !isNumber(limit)) return undefined;
  return {
    variable: subject.name,
    side: comparison === 'at-least' || comparison === 'above' ? 'lower' : 'upper',
    isStrict: comparison === 'above' || comparison === 'below',
    limit,
  };
}
