import { PredicatesPage } from '@/components/data/knowledge/predicates-page';

export const metadata = { title: 'Predicates' };

export default function Page() {
  return <PredicatesPage />;
}
