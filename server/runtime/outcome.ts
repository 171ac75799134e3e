/** How the log and the API spell a decision. Pages import this file, so it imports nothing. */

/** `yes`, `no`, a class as a Prolog constant, or one of the four below. */
export type Outcome = string;

// No constant is written with brackets around it, so none of these can be a class.
export const REFER = '(refer)';
export const NO_RULE = '(no rule)';
export const GAVE_UP = '(gave up)';
export const FAULT = '(error)';

export const isUndecided = (outcome: Outcome): boolean => outcome.startsWith('(');
