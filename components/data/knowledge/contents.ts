import { count } from '@/components/ui/format';

interface Counts {
  readonly facts: number;
  readonly rules: number;
  readonly purpose?: string;
}

/** As in "14 facts and 2 rules". A bias says that it is one, wherever it is listed or saved. */
export function contents({ facts, rules, purpose }: Counts): string {
  if (purpose === 'bias')
    return `a bias for the learners, with ${count(facts + rules, 'declaration')}`;
  const parts = [facts > 0 && count(facts, 'fact'), rules > 0 && count(rules, 'rule')];
  return parts.filter(Boolean).join(' and ') || 'no facts or rules';
}
