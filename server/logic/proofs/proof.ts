import type { Place } from '@/server/errors';
import type { SourceRule } from '../knowledge/source';
import type { Term } from '../term';

/**
 * Why a goal holds. Plain data, with the bindings of the whole solution applied. One subproof may
 * be shared by several parents, and a proof may be very deep: walk it with `walkProof`,
 * after a look at its `size`.
 */
export interface Proof {
  /**
   * - `rule`: a clause with a body, whose conditions are the children.
   * - `fact`: a clause with none.
   * - `builtin`: a comparison, arithmetic, `findall`, `member` and so on. It has no children.
   * - `negation`: the goal is `\+ G`. The failed test of an if-then-else is one too.
   * - `query`: a query or a `call` that is not one plain goal. Its goals are the children.
   */
  readonly kind: 'rule' | 'fact' | 'builtin' | 'negation' | 'query';
  readonly goal: Term;
  /** The goals on the path that was taken through the body, in order. Cuts are left out. */
  readonly children: readonly Proof[];
  /** The number of steps in this proof, itself included. */
  readonly size: number;
  /** The clause that was used, as written. It is absent for a row of the fact store. */
  readonly rule?: SourceRule;
  /** For each disjunction or if-then-else on the path, in order: 0 for left, 1 for right. */
  readonly branches?: readonly number[];
  /** Where the fact or the rule stands. */
  readonly source?: string;
  readonly place?: Place;
}

/** Every step of a proof with its depth, parents first and left to right. */
export function* walkProof<Step extends { readonly children: readonly Step[] }>(
  root: Step,
): Generator<{ step: Step; depth: number }, void, undefined> {
  const stack = [{ step: root, depth: 0 }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    yield next;
    const { children } = next.step;
    for (let i = children.length - 1; i >= 0; i--) {
      stack.push({ step: children[i]!, depth: next.depth + 1 });
    }
  }
}

/** The facts, built-ins and negations that a proof rests on, left to right. */
export function listLeaves(proof: Proof): Proof[] {
  const leaves: Proof[] = [];
  for (const { step } of walkProof(proof)) {
    if (step.kind !== 'rule' && step.kind !== 'query') leaves.push(step);
  }
  return leaves;
}

/** The ids of the promoted rules that fired, outermost first. */
export function listPromotedRules(proof: Proof): string[] {
  const ids = new Set<string>();
  // Each shared subproof is visited once, because a proof written out in full can be exponentially
  // large.
  const steps = new Set([proof]);
  for (const step of steps) {
    if (step.rule?.promoted !== undefined) ids.add(step.rule.promoted);
    for (const child of step.children) steps.add(child);
  }
  return [...ids];
}
