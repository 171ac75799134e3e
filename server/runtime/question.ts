/** How a case is put to the prover. Deciding and explaining ask in the same way. */
import { LIMITS } from '@/server/limits';
import type { SolveOptions } from '@/server/logic/solve';
import { type Callable, callable, splitPredicate, variable } from '@/server/logic/term';
import type { Case } from './decision';

export const CLASS_VARIABLE = 'Class';

export interface DecisionQuery {
  /** The case, with a variable for its class if the concept has classes. */
  readonly goal: Callable;
  readonly hasClasses: boolean;
  readonly options: SolveOptions;
}

export function makeQuestion(concept: string, { subjects, facts }: Case): DecisionQuery {
  const { name, arity } = splitPredicate(concept);
  const hasClasses = subjects.length < arity;
  return {
    goal: callable(name, hasClasses ? [...subjects, variable(CLASS_VARIABLE)] : subjects),
    hasClasses,
    options: { budget: LIMITS.decisionSteps, facts, alone: true },
  };
}
