import { RuleBase } from '@/components/review/releases/rule-base';

export const metadata = { title: 'Rules' };

export default function Page() {
  return <RuleBase />;
}
