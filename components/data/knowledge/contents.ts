import { count } from '@/components/ui/format';

/** As in "14 facts and 2 rules". */
export function contents({ facts, rules }: { facts: number; rules: number }): string {
  const parts = [facts > 0 && count(facts, 'fact'), rules > 0 && count(rules, 'rule')];
  return parts.filter(Boolean).join(' and ') || 'no facts or rules';
}
