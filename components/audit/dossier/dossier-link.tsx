import { FileText } from 'lucide-react';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';

/** `page` is that of a release or of a decision. A dossier tells of everyone's answers, so annotators get no link. */
export function DossierLink({ page }: { page: string }) {
  const { path, can } = useWorkspace();
  if (!can('audit')) return null;
  return (
    <ButtonLink icon={FileText} href={path(`${page}/dossier`)}>
      Dossier
    </ButtonLink>
  );
}
