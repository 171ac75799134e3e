/** `yes`, `no`, a class as a Prolog constant, or one of the three below. */
export type Outcome = string;

// No constant is written with brackets around it, so none of these can be a class.
export const NO_RULE = '(no rule)';
export const GAVE_UP = '(gave up)';
export const FAULT = '(error)';

export const isUndecided = (outcome: Outcome): boolean => outcome.startsWith('(');

/** A case with the facts that it brings, both as Prolog. With classes, the goal lacks the class. */
export interface Case {
  readonly case: string;
  readonly facts: string;
}
