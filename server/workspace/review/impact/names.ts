import type { PlannedRule, Situation } from './situation';

/** A new rule has no id until it is released, so it goes by its place among the new ones. */
export function ruleName({ rules }: Pick<Situation, 'rules'>, rule: PlannedRule): string {
  const added = rules.filter((one) => one.added);
  if (!rule.added) return `rule ${rule.id}`;
  return added.length === 1 ? 'the new rule' : `new rule ${added.indexOf(rule) + 1}`;
}

export const sentenceCase = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
