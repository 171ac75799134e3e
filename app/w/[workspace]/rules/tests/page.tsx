import { Tests } from '@/components/review/releases/tests';

export const metadata = { title: 'Tests' };

export default function Page() {
  return <Tests />;
}
