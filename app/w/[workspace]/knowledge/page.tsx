import { SourcesPage } from '@/components/data/knowledge/sources-page';

export const metadata = { title: 'Data' };

export default function Page() {
  return <SourcesPage />;
}
