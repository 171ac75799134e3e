import { QueryPage } from '@/components/data/queries/query-page';

export const metadata = { title: 'Query' };

export default function Page() {
  return <QueryPage />;
}
