import { AuditPage } from '@/components/audit/verification/audit-page';

export const metadata = { title: 'Audit' };

export default function Page() {
  return <AuditPage />;
}
