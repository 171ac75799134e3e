import { DecidedFilePage } from '@/components/decisions/deciding/decided-file';

export const metadata = { title: 'Decided file' };

export default function Page() {
  return <DecidedFilePage />;
}
