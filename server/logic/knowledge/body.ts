/**
 * Parses a clause's body into its control structure, which the compiler, proofs and analyses all
 * share.
 */
import {
  getArguments,
  atom,
  callable,
  compound,
  isCallable,
  getPredicate,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '../term';
import { isInLibraryScope, removeScope } from '../scoped-names';
import { argsIf, conjuncts } from '../terms';
import { recurse, type Recursion } from '../trampoline';

export type Goal = CallGoal | Cut | Or | If | Not | Findall | Catch;

interface Base {
  readonly term: Term;
  /** Whether the goal holds a cut that reaches the enclosing clause. */
  readonly cuts: boolean;
}
export interface CallGoal extends Base {
  readonly kind: 'call';
  readonly term: Callable;
  /** Whether the engine added this goal, in which case proofs leave it out. */
  readonly hidden?: boolean;
  /** Reaches the built-in, even where the knowledge defines a predicate of the same name. */
  readonly builtIn?: boolean;
}
interface Cut extends Base {
  readonly kind: 'cut';
}
export interface Or extends Base {
  readonly kind: 'or';
  readonly left: readonly Goal[];
  readonly right: readonly Goal[];
}
export interface If extends Base {
  readonly kind: 'if';
  /** `*->`, which keeps every solution of the condition. */
  readonly soft: boolean;
  readonly test: Term;
  readonly condition: readonly Goal[];
  readonly then: readonly Goal[];
  readonly otherwise: readonly Goal[];
}
interface Not extends Base {
  readonly kind: 'not';
  readonly goals: readonly Goal[];
}
export interface Findall extends Base {
  readonly kind: 'findall';
  readonly template: Term;
  readonly goals: readonly Goal[];
  readonly result: Term;
}
export interface Catch extends Base {
  readonly kind: 'catch';
  readonly goals: readonly Goal[];
  readonly catcher: Term;
  readonly recovery: readonly Goal[];
}

export interface ParsedClause {
  readonly head: Callable;
  readonly goals: readonly Goal[];
}

export const negation = (goal: Term): Term => compound('\\+', [goal]);
export const hasCut = (goals: readonly Goal[]): boolean => goals.some((goal) => goal.cuts);

export function hiddenCall(name: string, args: readonly Term[]): CallGoal {
  return { kind: 'call', term: callable(name, args), cuts: false, hidden: true };
}

const CUT: Cut = { kind: 'cut', term: atom('!'), cuts: true };
const FAIL = atom('fail');
const TRUE = atom('true');

const parsedClauses = new WeakMap<Clause, ParsedClause>();

/** An ordered rule commits when its body holds, and only then gives its class. */
export function parseClause(clause: Clause, ordered = false): ParsedClause {
  let parsed = parsedClauses.get(clause);
  if (!parsed)
    parsedClauses.set(clause, (parsed = { head: clause.head, goals: parseBody(clause.body) }));
  const given = getArguments(clause.head).at(-1);
  if (!ordered || !given) return parsed;
  const asked = variable('$Class');
  return {
    head: compound(clause.head.name, getArguments(clause.head).with(-1, asked)),
    goals: [...parsed.goals, CUT, hiddenCall('=', [asked, given])],
  };
}

export function parseBody(terms: readonly Term[]): Goal[] {
  const goals: Goal[] = [];
  recurse(parseSequence(terms, goals));
  return goals;
}

/**
 * Parses a conjunction. The engine has no coroutines, so `dif/2` tests what it can where it stands,
 * and the rest at the last safe moment: before the next cut, or at the end of its conjunction.
 */
function* parseSequence(terms: readonly Term[], into: Goal[]): Recursion {
  const postponed: Goal[] = [];
  for (const term of terms.flatMap(conjuncts)) {
    const parsed: Goal[] = [];
    yield parseGoal(term, parsed);
    if (hasCut(parsed)) for (const goal of postponed.splice(0)) into.push(goal);
    for (const goal of parsed) into.push(goal);
    const different = argsIf(term, 'dif', 2);
    if (different) postponed.push(hiddenCall('$dif', different));
  }
  for (const goal of postponed) into.push(goal);
}

function* parseGoal(term: Term, into: Goal[]): Recursion {
  if (!isCallable(term)) {
    into.push({ kind: 'call', term: compound('call', [term]), cuts: false });
    return;
  }
  if (isInLibraryScope(term.name)) {
    const plain = callable(removeScope(term.name), getArguments(term));
    into.push({ kind: 'call', term: plain, cuts: false, builtIn: true });
    return;
  }
  const [first = TRUE, second = TRUE, third = TRUE] = getArguments(term);
  const left: Goal[] = [];
  const right: Goal[] = [];
  switch (getPredicate(term)) {
    case 'true/0':
      return;
    case '!/0':
      into.push(CUT);
      return;
    case ':/2':
      if (first.kind !== 'atom') break;
      return yield parseSequence([second], into);
    case ';/2':
    case '|/2': {
      const soft = argsIf(first, '*->', 2);
      const guarded = soft ?? argsIf(first, '->', 2);
      if (guarded) return yield parseIf(term, [...guarded, second], soft !== undefined, into);
      yield parseSequence([first], left);
      yield parseSequence([second], right);
      into.push({ kind: 'or', term, left, right, cuts: hasCut(left) || hasCut(right) });
      return;
    }
    case '->/2':
    case '*->/2':
      return yield parseIf(term, [first, second, FAIL], term.name === '*->', into);
    case 'once/1':
      return yield parseIf(term, [first, TRUE, FAIL], false, into);
    case '\\+/1':
    case 'not/1':
      yield parseSequence([first], left);
      into.push({ kind: 'not', term: negation(first), goals: left, cuts: false });
      return;
    case 'forall/2':
      yield parseSequence([first, negation(second)], left);
      into.push({ kind: 'not', term, goals: left, cuts: false });
      return;
    case 'findall/3':
      yield parseSequence([second], left);
      into.push({
        kind: 'findall',
        term,
        template: first,
        goals: left,
        result: third,
        cuts: false,
      });
      return;
    case 'catch/3':
      yield parseSequence([first], left);
      yield parseSequence([third], right);
      into.push({
        kind: 'catch',
        term,
        goals: left,
        catcher: second,
        recovery: right,
        cuts: false,
      });
      return;
  }
  into.push({ kind: 'call', term, cuts: false });
}

function* parseIf(
  term: Term,
  parts: readonly [Term, Term, Term],
  soft: boolean,
  into: Goal[],
): Recursion {
  const [condition, then, otherwise]: [Goal[], Goal[], Goal[]] = [[], [], []];
  yield parseSequence([parts[0]], condition);
  yield parseSequence([parts[1]], then);
  yield parseSequence([parts[2]], otherwise);
  const cuts = hasCut(then) || hasCut(otherwise);
  into.push({ kind: 'if', term, soft, test: parts[0], condition, then, otherwise, cuts });
}

/** The sequences of goals directly inside a control construct. */
export function listSequences(goal: Goal): (readonly Goal[])[] {
  switch (goal.kind) {
    case 'or':
      return [goal.left, goal.right];
    case 'if':
      return [goal.condition, goal.then, goal.otherwise];
    case 'not':
    case 'findall':
      return [goal.goals];
    case 'catch':
      return [goal.goals, goal.recovery];
    default:
      return [];
  }
}

/**
 * Counts the steps that a sequence adds to a proof, except those that depend on a choice of branch.
 */
export function countProofSteps(goals: readonly Goal[]): number {
  const isStep = (goal: Goal) =>
    goal.kind === 'call' ? !goal.hidden : !['cut', 'or', 'if'].includes(goal.kind);
  return goals.filter(isStep).length;
}
