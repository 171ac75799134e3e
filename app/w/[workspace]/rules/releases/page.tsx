import { Releases } from '@/components/review/releases/releases';

export const metadata = { title: 'Releases' };

export default function Page() {
  return <Releases />;
}
