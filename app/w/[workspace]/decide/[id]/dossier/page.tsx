import { DecisionDossierPage } from '@/components/audit/dossier/decision-dossier';

export const metadata = { title: 'Dossier of a decision' };

export default function Page() {
  return <DecisionDossierPage />;
}
