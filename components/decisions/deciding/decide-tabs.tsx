import { useSearchParams } from 'next/navigation';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { LinkTabs } from '@/components/ui/tabs';

export function DecideTabs() {
  const { path, can } = useWorkspace();
  const concept = useSearchParams().get('concept');
  if (!can('audit')) return null;
  const tabs = [
    { href: path(addConcept('/decide', concept)), label: 'Decisions' },
    { href: path(addConcept('/decide/monitor', concept)), label: 'Monitor' },
  ];
  return <LinkTabs label="Deciding" tabs={tabs} />;
}
