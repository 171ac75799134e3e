import { DisputesPage } from '@/components/labelling/labels/disputes-page';

export const metadata = { title: 'Adjudicate' };

export default function Page() {
  return <DisputesPage />;
}
