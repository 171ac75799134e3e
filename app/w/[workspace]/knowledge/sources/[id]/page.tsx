import { SourcePage } from '@/components/data/knowledge/source-page';

export const metadata = { title: 'Source' };

export default function Page() {
  return <SourcePage />;
}
