import type { RuleSentence } from '@/server/model/wording/sentence';

/** Among ordered rules, one with no conditions takes what the others leave, and says so. */
export function inItsPlace(rule: RuleSentence, ordered: boolean): RuleSentence {
  const isAboutAll = rule.conclusion.some(({ kind }) => kind === 'variable');
  if (!ordered || rule.conditions.length > 0 || !isAboutAll) return rule;
  return {
    ...rule,
    conclusion: [...rule.conclusion, { kind: 'words', text: ', for all other cases' }],
  };
}
