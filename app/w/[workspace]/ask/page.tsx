import { AskPage } from '@/components/data/queries/ask-page';

export const metadata = { title: 'Ask' };

export default function Page() {
  return <AskPage />;
}
