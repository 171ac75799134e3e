import { Download } from 'lucide-react';
import { useWorkspace } from '@/components/shell/workspace';
import { DownloadLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import type { ShownConcept } from './answers';

const PARTS = [
  ['workbook', 'Everything (XLSX)'],
  ['cases', 'Cases (CSV)'],
  ['answers', 'Answers (CSV)'],
  ['labels', 'Labels (CSV)'],
  ['notes', 'Notes (CSV)'],
] as const;

export function ExportLinks({ concept }: { concept: ShownConcept }) {
  const { scope, can, me } = useWorkspace();
  const blind = can('contribute') && !concept.supervisors.includes(me.id);
  const address = (part: string) => {
    const query = new URLSearchParams({ concept: concept.id, part });
    if (scope.at !== undefined) query.set('at', String(scope.at));
    return `/api/workspaces/${scope.workspace}/labels?${query}`;
  };
  return (
    <Section
      title="Export the cases and answers"
      lead={
        blind &&
        'Answers to cases that you may still be asked are left out, unless you supervise the concept (see Set-up).'
      }
    >
      <div className="flex flex-wrap gap-2">
        {PARTS.map(([part, name]) => (
          <DownloadLink key={part} icon={Download} href={address(part)}>
            {name}
          </DownloadLink>
        ))}
      </div>
    </Section>
  );
}
