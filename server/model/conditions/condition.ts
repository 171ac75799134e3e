/**
 * A rule as people think of it: a list of conditions, each with a subject, a test and a value.
 * Rules are stored as clauses, and convert to and from this form without loss.
 */
import type { Callable, Constant, Term } from '@/server/logic/term';

/** One step from a row to another, through a column of ids. */
export interface Link {
  /** The predicate of the column that holds the ids. */
  readonly column: string;
  /** `to` follows this row's own column. `from` finds the rows whose column names this row. */
  readonly direction: 'to' | 'from';
}

/** A column of a row, or of the row that is reached from it through links. */
export interface ColumnSubject {
  readonly kind: 'column';
  /** The variable of the rule that stands for the row. It is usually the case. */
  readonly row: string;
  readonly links: readonly Link[];
  /** The column's predicate. */
  readonly column: string;
}

export const SUMMARIES = ['count', 'sum', 'least', 'most', 'mean'] as const;

/** One figure about all the rows that are linked to a row, such as the number of late bills. */
export interface SummarySubject {
  readonly kind: 'summary';
  readonly row: string;
  readonly links: readonly Link[];
  readonly summary: (typeof SUMMARIES)[number];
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
  readonly operation: string;
  readonly operands: readonly Operand[];
}

export type Subject = ColumnSubject | SummarySubject | FormulaSubject;

/** What a subject is compared with: a value, or another subject as in "spent is more than budget". */
export type Operand = Constant | Subject;

export const COMPARISONS = ['is', 'is-not', 'at-least', 'at-most', 'above', 'below'] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** A missing value passes no test but `missing`. */
export type Test =
  | { readonly kind: Comparison; readonly value: Operand }
  | { readonly kind: 'one-of'; readonly values: readonly Constant[] }
  | { readonly kind: 'between'; readonly least: Constant; readonly most: Constant }
  | { readonly kind: 'includes'; readonly value: Constant }
  | { readonly kind: 'mentions'; readonly phrases: readonly string[] }
  | { readonly kind: 'missing' }
  | { readonly kind: 'present' };

export type Condition =
  | { readonly kind: 'test'; readonly subject: Subject; readonly test: Test }
  | { readonly kind: 'at-least'; readonly count: number; readonly of: readonly Condition[] }
  /** Any other Prolog goal, kept as it is. */
  | { readonly kind: 'goal'; readonly goal: Term };

/** The head holds when all the conditions do. */
export interface ConditionRule {
  readonly head: Callable;
  readonly conditions: readonly Condition[];
}
