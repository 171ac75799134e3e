import { DeclarationsPage } from '@/components/data/declarations/declarations-page';

export const metadata = { title: 'Declarations' };

export default function Page() {
  return <DeclarationsPage />;
}
