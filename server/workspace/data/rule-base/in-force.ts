import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { predicateOf } from '@/server/logic/term';
import type { Release } from './releases';

/** What the prover needs to know of a concept's promoted rules. */
export type ConceptRules = Pick<Release, 'concept' | 'kind' | 'ordered' | 'rules' | 'helpers'>;

/**
 * The basic knowledge with a rule base in force. In a proof, `rule.promoted` is a rule's id, as
 * text. A helper gives way to any predicate of its name that is already defined.
 */
export function withRuleBase(basic: Knowledge, ruleBase: readonly ConceptRules[]): Knowledge {
  return ruleBase.reduce((knowledge, { concept, kind, ordered, rules, helpers }) => {
    const needed = helpers
      .map((text) => readClause(text))
      .filter(({ head }) => !knowledge.has(predicateOf(head)));
    return (needed.length > 0 ? knowledge.withClauses(needed) : knowledge).withPromoted(concept, {
      kind,
      ordered,
      rules: rules.map(({ id, clause }) => ({ ...readClause(clause), id: String(id) })),
    });
  }, basic);
}
