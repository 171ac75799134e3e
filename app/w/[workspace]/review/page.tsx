import { Inbox } from '@/components/review/proposals/inbox';

export const metadata = { title: 'Review' };

export default function Page() {
  return <Inbox />;
}
