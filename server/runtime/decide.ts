import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { writeTerm } from '@/server/logic/syntax/write';
import { isGround } from '@/server/logic/terms';
import type { Case, Decision, Explanation, RuleSet } from './decision';
import { giveReasons, wordConclusion } from './explain';
import { CLASS_VARIABLE, makeQuestion, type DecisionQuery } from './question';
import { endedInReferral } from './refer';
import { decideRow } from './row-rules';

/**
 * Decides one case. The result depends on the rule set and the case alone, and never on the cases
 * that were decided before it. A mistake in the rules is returned as giving up, and is not thrown.
 */
export function decide(ruleSet: RuleSet, given: Case): Decision;
export function decide(
  ruleSet: RuleSet,
  given: Case,
  options: { reasons: true },
): Decision & Explanation;
export function decide(
  ruleSet: RuleSet,
  given: Case,
  options: { reasons: true; conclusion: false },
): Decision & Pick<Explanation, 'reasons'>;
export function decide(
  ruleSet: RuleSet,
  given: Case,
  options?: { reasons: true; conclusion?: false },
): Decision & Partial<Explanation> {
  const { knowledge, concept } = ruleSet;
  const byRow = decideRow(knowledge, concept, given);
  const decision = byRow?.decision ?? answer(knowledge, makeQuestion(concept, given));
  if (!options?.reasons) return decision;
  const reasons = giveReasons(ruleSet, given, decision, byRow);
  if (options.conclusion === false) return Object.assign({ reasons }, decision);
  return { ...decision, conclusion: wordConclusion(ruleSet, given, decision), reasons };
}

/**
 * One prover finds the outcome and records nothing, so that a rule that loops uses little memory.
 * The other goes over a search that is known to end, to find its rule.
 */
const provers = new WeakMap<Knowledge, { quick: Prover; tracing: Prover }>();

function answer(knowledge: Knowledge, { goal, hasClasses, options }: DecisionQuery): Decision {
  let pair = provers.get(knowledge);
  if (!pair) {
    pair = { quick: new Prover(knowledge), tracing: new Prover(knowledge) };
    provers.set(knowledge, pair);
  }
  const { quick, tracing } = pair;
  const search = quick.solve(goal, options);
  let solution;
  try {
    solution = search.next();
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return endedInReferral(search)
      ? { kind: 'refer', rule: tracing.findRule(goal, options) }
      : { kind: 'gave-up', cause: 'fault', message: error.message };
  }
  if (search.gaveUp) {
    // A search that ran out may have grown a large heap, which is not worth keeping.
    provers.delete(knowledge);
    return { kind: 'gave-up', cause: 'budget', message: search.gaveUp.message };
  }
  if (!solution) return { kind: hasClasses ? 'no-rule' : 'no' };
  const rule = tracing.findRule(goal, options);
  if (!hasClasses) return { kind: 'yes', rule };
  const found = solution.bindings.get(CLASS_VARIABLE)!;
  if (isGround(found)) return { kind: 'class', class: found, rule };
  const message = `A rule fits ${writeTerm(goal)}, but does not say which class it has.`;
  return { kind: 'gave-up', cause: 'fault', message };
}
