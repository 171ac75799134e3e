import { useWorkspace } from '@/components/shell/workspace';
import { LinkTabs } from '@/components/ui/tabs';

export function DecideTabs() {
  const { path, can } = useWorkspace();
  if (!can('audit')) return null;
  const tabs = [
    { href: path('/decide'), label: 'Decisions' },
    { href: path('/decide/monitor'), label: 'Monitor' },
  ];
  return <LinkTabs label="Deciding" tabs={tabs} />;
}
