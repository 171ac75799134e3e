import type { ReactNode } from 'react';
import { usePage } from '@/components/shell/use-current-concept';
import { useUsesProlog } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Page } from '@/components/ui/page';
import { LinkTabs } from '@/components/ui/tabs';

export function KnowledgeFrame({
  actions,
  children,
}: {
  actions?: ReactNode;
  children: ReactNode;
}) {
  const { path } = useWorkspace();
  const [hasProlog, page] = [useUsesProlog(), usePage()];
  const usesProlog = hasProlog || page === '/knowledge/predicates';
  const tabs = [
    { href: path('/knowledge'), label: 'Sources' },
    ...(usesProlog ? [{ href: path('/knowledge/predicates'), label: 'Predicates' }] : []),
    { href: path('/knowledge/declarations'), label: 'Declarations' },
  ];
  return (
    <Page
      title="Data"
      lead={
        usesProlog
          ? 'The tables, facts and basic rules that the team brings.'
          : 'The files that the team’s cases come from.'
      }
      actions={actions}
    >
      <LinkTabs label="Data" tabs={tabs} />
      {children}
    </Page>
  );
}
