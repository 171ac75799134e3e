import { count } from '@/components/ui/format';

const TOO_MANY_TO_READ = 1e9;

/** As in "4 rules", or "up to 4 rules" where only a bound is known. */
export function ruleCount(rules: { count: number; exact: boolean }): string {
  if (rules.count >= TOO_MANY_TO_READ) return 'billions of rules';
  return `${rules.exact ? '' : 'up to '}${count(rules.count, 'rule')}`;
}
