import { CasesPage } from '@/components/cases/cases-page';

export const metadata = { title: 'Cases' };

export default function Page() {
  return <CasesPage />;
}
