import { ConceptOverview } from '@/components/overview/concept-overview';

export const metadata = { title: 'Overview' };

export default function Page() {
  return <ConceptOverview />;
}
