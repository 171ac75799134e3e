import { MonitorPage } from '@/components/decisions/monitoring/monitor-page';

export const metadata = { title: 'Monitor' };

export default function Page() {
  return <MonitorPage />;
}
