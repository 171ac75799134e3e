import { Dependents } from '@/components/audit/provenance/dependents';

export const metadata = { title: 'What rests on…' };

export default function Page() {
  return <Dependents />;
}
