/**
 * A rule as people think of it: a list of conditions, each with a subject, a test and a value.
 * Rules are stored as clauses, and convert to and from this form without loss.
 */
import type { Callable, Constant, Term } from '@/server/logic/term';
import type { Operation } from '../formulas/operations';

/** One step from a row to another, through a column of ids. */
export interface Link {
  /** The predicate of the column that holds the ids. */
  readonly column: string;
  /** `to` follows this row's own column. `from` finds the rows whose column names this row. */
  readonly direction: 'to' | 'from';
}

/** A column of a row, or of the row that is reached from it through `to` links. */
export interface ColumnSubject {
  readonly kind: 'column';
  /** The variable of the rule that stands for the row. It is usually the case. */
  readonly row: string;
  readonly links: readonly Link[];
  /** The column's predicate. */
  readonly column: string;
}

export const SUMMARIES = ['count', 'sum', 'least', 'most', 'mean'] as const;
export type Summary = (typeof SUMMARIES)[number];

/**
 * One figure about all the rows that are linked to a row, such as the number of late bills. Without
 * rows, a count and a sum are 0 and the others are missing. "Has a late bill" is a count that is at
 * least 1, and "has no late bill" is a count that is 0.
 */
export interface SummarySubject {
  readonly kind: 'summary';
  readonly row: string;
  readonly links: readonly Link[];
  readonly summary: Summary;
  /** The predicate of the column that is summarised. A count has none. */
  readonly column?: string;
  /** The variable that stands for each linked row in the filter. */
  readonly each: string;
  /** Only the linked rows that meet all of these conditions are taken. */
  readonly filter: readonly Condition[];
}

/** A function of other subjects and constants. It is missing when any of them is missing. */
export interface FormulaSubject {
  readonly kind: 'formula';
  readonly operation: Operation;
  readonly operands: readonly Operand[];
}

/** The formula "if all of these conditions hold, then one value, and otherwise another". */
export interface ChoiceSubject {
  readonly kind: 'choice';
  readonly when: readonly Condition[];
  readonly then: Operand;
  readonly otherwise: Operand;
}

export type Subject = ColumnSubject | SummarySubject | FormulaSubject | ChoiceSubject;

/** The variable that stands for the row in the formula of a calculated column. */
export const FORMULA_ROW = 'Row';

/** What a subject is compared with: a value, or another subject as in "spent is more than budget". */
export type Operand = Constant | Subject;

export const COMPARISONS = ['is', 'is-not', 'at-least', 'at-most', 'above', 'below'] as const;
export type Comparison = (typeof COMPARISONS)[number];

/**
 * A missing value passes no test but `missing`. Where the subject is a date, an integer such as
 * 20250831 means that whole day, and a float means one instant: 20250831.0 is the midnight at which
 * the day starts.
 */
export type Test =
  | { readonly kind: Comparison; readonly value: Operand }
  | { readonly kind: 'one-of' | 'none-of'; readonly values: readonly Constant[] }
  /** Both ends are included. */
  | { readonly kind: 'between'; readonly least: Constant; readonly most: Constant }
  | { readonly kind: 'includes'; readonly value: Constant }
  /** `predicate` names a predicate of one argument, such as the kind `clothing` of a hierarchy. */
  | { readonly kind: 'is-a' | 'is-not-a'; readonly predicate: string }
  /** Any one phrase is enough. `cancel*` is a word's beginning, and `^re` is the text's start. */
  | { readonly kind: 'mentions'; readonly phrases: readonly string[] }
  | { readonly kind: 'missing' }
  | { readonly kind: 'present' };

export interface TestCondition {
  readonly kind: 'test';
  readonly subject: Subject;
  readonly test: Test;
}

export type Condition =
  | TestCondition
  /**
   * A count of 1 is "any of these", and a count of all of them is "all of these". Only in the
   * latter can a plain goal pass a value to the conditions after it.
   */
  | { readonly kind: 'at-least'; readonly count: number; readonly of: readonly Condition[] }
  /**
   * These conditions do not all hold. "Not: colour is red" holds when the colour is missing, which
   * the test "colour is not red" does not.
   */
  | { readonly kind: 'not'; readonly of: readonly Condition[] }
  /** Any other Prolog goal, kept as it is. */
  | { readonly kind: 'goal'; readonly goal: Term };

/** The head holds when all the conditions do. */
export interface ConditionRule {
  readonly head: Callable;
  readonly conditions: readonly Condition[];
}

/** A rule that was read from a clause. */
export interface TracedRule extends ConditionRule {
  /**
   * For each condition, the positions in the clause's body of the goals that it came from, in
   * ascending order. A goal that fetches a value is listed for every condition that tests the value.
   */
  readonly goalIndexes: readonly (readonly number[])[];
}
