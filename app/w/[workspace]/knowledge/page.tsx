import { SourcesPage } from '@/components/data/knowledge/sources-page';

export const metadata = { title: 'Knowledge' };

export default function Page() {
  return <SourcesPage />;
}
