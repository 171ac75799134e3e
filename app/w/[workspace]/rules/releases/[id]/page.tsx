import { ReleasePage } from '@/components/review/releases/release-page';

export const metadata = { title: 'Release' };

export default function Page() {
  return <ReleasePage />;
}
