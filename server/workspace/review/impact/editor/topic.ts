import type { Clause } from '@/server/logic/term';
import type { ValueSchema } from '@/server/model/schema/schema';
import type { TestName, TypedTest } from './typed-test';

/** Something that a further condition of a rule could be about, as one entry of the picker's list. */
export interface Topic {
  readonly id: string;
  /** The thing of the rule that it says something about, as in "the claim". */
  readonly subject: string;
  readonly label: string;
  /** Whether the label names a value, as "Amount" does, and is no whole sentence. */
  readonly isColumn: boolean;
  /** Whether the schema offers it, and not plain Prolog. A missing value then passes no comparison. */
  readonly isOfTable: boolean;
  /** Whether its value is a thing that a further condition could then ask about. */
  readonly isLink: boolean;
  /** What its values are like. A topic that only holds or fails has none. */
  readonly column?: ValueSchema;
  readonly tests: readonly TestName[];
  /** The names of the other columns or variables with which it can be compared. */
  readonly peers: readonly string[];
  /** The rule with the condition added. The test is one of `tests`, and the peer one of `peers`. */
  addCondition(typed: TypedTest, peer?: string): Clause;
}
