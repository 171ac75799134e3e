import { isPrecedentError } from '@/server/errors';
import { isFactBlock, type SourceRule } from '@/server/logic/knowledge/source';
import { holds } from '@/server/logic/solve';
import { getPredicate } from '@/server/logic/term';
import type { Case, RuleSet } from './decision';
import { makeQuestion } from './question';
import { withCopies } from './single-rules';

/**
 * For a case on which the rules gave up, finds the first rule that gives up on it when it is tried
 * alone. There is none if only the rules together use up the budget.
 */
export function findEndlessRule(
  { knowledge, concept }: RuleSet,
  given: Case,
): SourceRule | undefined {
  const parts = knowledge.definition(concept)?.parts ?? [];
  const rules = parts.filter((part): part is SourceRule => !isFactBlock(part));
  if (rules.length === 1) return rules[0];
  const copied = withCopies(knowledge, rules);
  return rules.find((_, at) => {
    const { goal, options } = makeQuestion(getPredicate(copied.heads[at]!), given);
    try {
      return holds(copied.knowledge, goal, options) === 'gave-up';
    } catch (error) {
      if (isPrecedentError(error)) return false;
      throw error;
    }
  });
}
