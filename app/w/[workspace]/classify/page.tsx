import { QueuePage } from '@/components/labelling/labels/queue-page';

export const metadata = { title: 'Classify' };

export default function Page() {
  return <QueuePage />;
}
