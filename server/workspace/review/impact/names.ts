import { listTableRows } from '@/server/workspace/data/rule-base/table-rows';
import type { PlannedRule, Situation } from './situation';

/** A new rule has no number until it is released, so it goes by its row in the decision table. */
export function ruleName(
  { rules, plan }: Pick<Situation, 'rules' | 'plan'>,
  rule: PlannedRule,
): string {
  if (!rule.added) return `rule ${rule.id}`;
  if (rules.filter((one) => one.added).length === 1) return 'the new rule';
  return `the new rule in row ${listTableRows(plan).findIndex((row) => row.rule === rule.id) + 1}`;
}

export const sentenceCase = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
