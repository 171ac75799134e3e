import { DecisionPage } from '@/components/decisions/deciding/decision-page';

export const metadata = { title: 'Decision' };

export default function Page() {
  return <DecisionPage />;
}
