import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments, callable, getPredicate, splitPredicate } from '@/server/logic/term';
import type { Callable, Clause, Constant } from '@/server/logic/term';
import { substituteClause, unify } from '@/server/logic/terms';
import type { Bias } from './bias';
import type { Policy } from './revision/policy';
import type { Wishes } from './wishes';

export const NEGATIVE = 0;
export const POSITIVE = 1;

/** A column that decided an example's label or, with `wordIndex`, one word of that column's text. */
export interface ExampleReason {
  /** The column's predicate, without an arity. */
  readonly column: string;
  readonly wordIndex?: number;
}

export interface Example {
  /** A ground call of the target, such as `no_payment_due(s12)`. It never holds the class. */
  readonly instance: Callable;
  /** An index into the task's classes. In a yes-or-no task, `POSITIVE` or `NEGATIVE`. */
  readonly label: number;
  /** What people pointed at when they gave the label. Only `auto` follows it, on tables. */
  readonly reasons?: readonly ExampleReason[];
}

/** All that a method learns from, whether it came from files, a table or a workspace. */
export interface LearningProblem {
  /** The background. It has no clause for the target: those belong to `theory`. */
  readonly knowledge: Knowledge;
  /** The predicate of the instances, as in `no_payment_due/1`. */
  readonly target: string;
  /** In the order in which they were given. */
  readonly examples: readonly Example[];
  /**
   * Left out in a yes-or-no task. Otherwise each rule's head has one more argument than the
   * target, its class; the rules are tried in order, and the last is a default with no conditions.
   */
  readonly classes?: readonly Constant[];
  readonly bias: Bias;
  /** What is believed about the target, with the helpers that it needs. It may be wrong. */
  readonly theory: readonly Clause[];
  /** The team's own rules for the target. A method that can revise them changes them as little as it must. */
  readonly policy?: Policy;
  /** Costs, a cap on rules, columns not to use, and when to refer. Left out, there are none. */
  readonly wishes?: Wishes;
}

export const isPositive = (example: Example): boolean => example.label === POSITIVE;

/** The same task on other examples, as for one fold of a cross-validation. */
export function withExamples(task: LearningProblem, examples: readonly Example[]): LearningProblem {
  return { ...task, examples };
}

/** The yes-or-no task of telling one class from all the others. */
export function oneAgainstRest(task: LearningProblem, label: number): LearningProblem {
  const examples = task.examples.map(({ instance, label: own }) => ({
    instance,
    label: own === label ? POSITIVE : NEGATIVE,
  }));
  const theory = task.theory.map((clause) => forClass(task, clause, label));
  return { ...task, classes: undefined, examples, theory };
}

/** The predicate that the rules define: the target, with one more argument if there are classes. */
export function headPredicate({ target, classes }: LearningProblem): string {
  const { name, arity } = splitPredicate(target);
  return classes ? `${name}/${arity + 1}` : target;
}

/** A clause that concludes the class, as one for the target. Any other is left as it is. */
function forClass(task: LearningProblem, clause: Clause, label: number): Clause {
  if (!task.classes || getPredicate(clause.head) !== headPredicate(task)) return clause;
  const unifier = unify(getArguments(clause.head).at(-1)!, task.classes[label]!);
  if (!unifier) return clause;
  const { head, body } = substituteClause(clause, unifier);
  return { head: callable(head.name, getArguments(head).slice(0, -1)), body };
}

/** How many examples carry each label. */
export function countLabels(task: LearningProblem): number[] {
  const counts = new Array<number>(task.classes?.length ?? 2).fill(0);
  for (const { label } of task.examples) counts[label]!++;
  return counts;
}
