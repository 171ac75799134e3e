/** A case as the log holds it, with the facts that it brings. Both are written in Prolog. */
export interface StoredCase {
  /** The goal to be decided. With classes, it lacks the class. */
  readonly case: string;
  readonly facts: string;
}
