import { DecidePage } from '@/components/decisions/deciding/decide-page';

export const metadata = { title: 'Decide' };

export default function Page() {
  return <DecidePage />;
}
