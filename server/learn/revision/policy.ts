/** The rules that a team already has, and what revising them did to each. All of it is plain data. */
import type { Clause } from '@/server/logic/term';

interface PolicyRule {
  readonly clause: Clause;
  /** The rule's number, if it is in force. */
  readonly id?: number;
  /** A locked rule is never changed or dropped, and keeps the cases that it decides. */
  readonly locked?: boolean;
}

export interface Policy {
  /** In the order in which they are tried. With classes, the head's last argument is the class. */
  readonly rules: readonly PolicyRule[];
  /** Clauses of the predicates that the rules call and the background lacks. */
  readonly helpers: readonly Clause[];
}

export const RULE_FATES = ['kept', 'changed', 'dropped', 'added'] as const;
export type RuleFate = (typeof RULE_FATES)[number];

export interface RevisedRule {
  readonly fate: RuleFate;
  /** An index into the policy's rules. An added rule has none. */
  readonly before?: number;
  /** An index into the learned rules. A dropped rule has none. */
  readonly after?: number;
  /** Set when the rule is now tried at another place among the policy's rules. */
  readonly moved?: boolean;
}

export interface Revision {
  /** The learned rules in their order, with each dropped rule where it stood. */
  readonly rules: readonly RevisedRule[];
  /** How many examples the policy gets wrong, and how many the learned rules do. */
  readonly wrongBefore: number;
  readonly wrongAfter: number;
}
