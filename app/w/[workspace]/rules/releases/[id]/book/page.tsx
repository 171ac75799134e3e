import { RuleBook } from '@/components/review/releases/rule-book';

export const metadata = { title: 'Rule book' };

export default function Page() {
  return <RuleBook />;
}
