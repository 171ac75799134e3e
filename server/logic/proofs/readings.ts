/**
 * Works out, once for each clause, what each of its goals adds to a proof. Reading a proof then
 * needs no look-up by name, and meets objects of one shape only, which V8 runs faster.
 */
import { negation, type Goal, type If, type Or } from '../knowledge/body';
import { CodeRole, type Code } from '../prover/procedure';
import type { Term } from '../term';
import { argsIf } from '../terms';

/** A term of a clause, with its variables found in the frame. */
export interface TermPattern {
  readonly term: Term;
  /** The slot of a variable, or -1 for any other term. */
  readonly slot: number;
  /** The arguments of a compound, unless it is nested too deeply to be filled in by recursion. */
  readonly parts: readonly TermPattern[] | undefined;
}

export interface GoalReading {
  /** A call and a branch each have an entry in the log. The others are leaves, and have none. */
  readonly kind: 'call' | 'branch' | 'builtin' | 'negation';
  /** The goal of a leaf. */
  readonly pattern: TermPattern | undefined;
  readonly branch: Or | If | undefined;
  /** The goals on each side of a branch, filled in once that side has been taken. */
  readonly sides: (readonly GoalReading[] | undefined)[];
}

const DEEPEST_PATTERN = 8;
const CALL: GoalReading = { kind: 'call', pattern: undefined, branch: undefined, sides: [] };

export function readingsOfBody(code: Code): readonly GoalReading[] {
  return (code.readings ??= readingsOf(code, code.goals));
}

/** Side 0 is the left or the then, and side 1 the right or the else. */
export function readingsOfSide(
  code: Code,
  reading: GoalReading,
  side: number,
): readonly GoalReading[] {
  return (reading.sides[side] ??= sideOf(code, reading.branch!, side));
}

function sideOf(code: Code, branch: Or | If, side: number): GoalReading[] {
  if (branch.kind === 'or') return readingsOf(code, side === 0 ? branch.left : branch.right);
  if (side === 0) return readingsOf(code, [...branch.condition, ...branch.then]);
  const failed = code.role === CodeRole.Chooser ? [] : [leaf(code, negation(branch.test))];
  return [...failed, ...readingsOf(code, branch.otherwise)];
}

function readingsOf(code: Code, goals: readonly Goal[]): GoalReading[] {
  return goals.flatMap((goal): GoalReading | [] => {
    if (goal.kind === 'or' || goal.kind === 'if')
      return { kind: 'branch', pattern: undefined, branch: goal, sides: [] };
    if (goal.kind === 'call' && !code.inline.has(goal)) return CALL;
    return goal.kind === 'cut' || (goal.kind === 'call' && goal.hidden)
      ? []
      : leaf(code, goal.term);
  });
}

function leaf(code: Code, goal: Term): GoalReading {
  const kind = argsIf(goal, '\\+', 1) ? 'negation' : 'builtin';
  return { kind, pattern: patternOf(code, goal, 0), branch: undefined, sides: [] };
}

function patternOf(code: Code, term: Term, depth: number): TermPattern {
  const isOpened = term.kind === 'compound' && depth < DEEPEST_PATTERN;
  return {
    term,
    slot: term.kind === 'variable' ? code.slots.get(term.name)! : -1,
    parts: isOpened ? term.args.map((part) => patternOf(code, part, depth + 1)) : undefined,
  };
}
