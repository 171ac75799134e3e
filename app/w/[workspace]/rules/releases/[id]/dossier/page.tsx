import { ReleaseDossierPage } from '@/components/audit/dossier/release-dossier';

export const metadata = { title: 'Dossier of a release' };

export default function Page() {
  return <ReleaseDossierPage />;
}
