import { NewSourcePage } from '@/components/data/knowledge/new-source-page';

export const metadata = { title: 'New source' };

export default function Page() {
  return <NewSourcePage />;
}
