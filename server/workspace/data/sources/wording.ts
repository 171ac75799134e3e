import { formatCount } from '@/server/counts';

/** The stored source in which earlier versions kept the facts of challenged cases. Logs know it by this name. */
export const KEPT_FACTS = 'Facts of challenged decisions';

/** A source's name as pages and History show it. */
export const showSourceName = (name: string): string =>
  name === KEPT_FACTS ? 'Cases of challenged decisions' : name;

interface SourceCounts {
  readonly facts: number;
  readonly rules: number;
  readonly name?: string;
  readonly purpose?: string;
  readonly format?: string;
}

/** As in "14 facts and 2 rules". Only what someone wrote in Prolog is said to hold facts. */
export function describeContents({ facts, rules, name, purpose, format }: SourceCounts): string {
  if (format === 'table' || name === KEPT_FACTS) return formatCount(facts, 'value');
  if (purpose === 'bias') return `${formatCount(facts + rules, 'declaration')} for the learners`;
  const parts = [facts > 0 && formatCount(facts, 'fact'), rules > 0 && formatCount(rules, 'rule')];
  return parts.filter(Boolean).join(' and ') || 'no facts or rules';
}
