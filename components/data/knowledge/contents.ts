import { count } from '@/components/ui/format';

interface Counts {
  readonly facts: number;
  readonly rules: number;
  readonly purpose?: string;
  readonly format?: string;
}

/** As in "14 facts and 2 rules". A table's facts are the values in its cells. */
export function contents({ facts, rules, purpose, format }: Counts): string {
  if (format === 'table') return `a table with ${count(facts, 'value')}`;
  if (purpose === 'bias') return `${count(facts + rules, 'declaration')} for the learners`;
  const parts = [facts > 0 && count(facts, 'fact'), rules > 0 && count(rules, 'rule')];
  return parts.filter(Boolean).join(' and ') || 'no facts or rules';
}
