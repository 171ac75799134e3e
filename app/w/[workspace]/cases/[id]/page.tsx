import { CasePage } from '@/components/cases/case-page';

export const metadata = { title: 'Case' };

export default function Page() {
  return <CasePage />;
}
