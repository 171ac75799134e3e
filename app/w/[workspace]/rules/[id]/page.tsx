import { RulePage } from '@/components/review/releases/rule-page';

export const metadata = { title: 'Rule' };

export default function Page() {
  return <RulePage />;
}
