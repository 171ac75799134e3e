/**
 * A rule says "ask a person" by ending in `throw(refer)`. The exception passes through every helper,
 * negation and other concept on its way out, so nothing that depends on a referred case is decided.
 */
import { atom, type Clause, compound, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';

const REFERRAL = atom('refer');

/** Whether a search ended because it came to a rule that refers its case. */
export const endedInReferral = ({ thrown }: { readonly thrown: Term | undefined }): boolean =>
  thrown !== undefined && equal(thrown, REFERRAL);

const REFERRING_GOAL = compound('throw', [REFERRAL]);

export const isReferringGoal = (goal: Term): boolean => equal(goal, REFERRING_GOAL);

export const refersToPerson = ({ body }: Clause): boolean => body.some(isReferringGoal);

/** The rule with only the conditions that come before its referral, if it has one. */
export function dropReferral(rule: Clause): Clause {
  const end = rule.body.findIndex(isReferringGoal);
  return end < 0 ? rule : { head: rule.head, body: rule.body.slice(0, end) };
}

/** An edit is made to a rule's conditions alone. This puts the referral back after them, if it had one. */
export function keepReferral(original: Clause, edited: Clause): Clause {
  return refersToPerson(original) ? makeReferring(edited) : edited;
}

/** The rule with the same conditions that refers its cases instead of deciding them. */
export function makeReferring(rule: Clause): Clause {
  return refersToPerson(rule) ? rule : { head: rule.head, body: [...rule.body, REFERRING_GOAL] };
}
