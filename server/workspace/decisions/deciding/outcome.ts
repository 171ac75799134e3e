export { FAULT, GAVE_UP, isUndecided, NO_RULE, type Outcome } from '@/server/runtime/outcome';

/** A case with the facts that it brings, both as Prolog. With classes, the goal lacks the class. */
export interface Case {
  readonly case: string;
  readonly facts: string;
}
