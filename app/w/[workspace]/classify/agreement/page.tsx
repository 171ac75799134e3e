import { AgreementPage } from '@/components/labelling/labels/agreement-page';

export const metadata = { title: 'Agreement' };

export default function Page() {
  return <AgreementPage />;
}
