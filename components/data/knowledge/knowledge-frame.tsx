import type { ReactNode } from 'react';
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
  const tabs = [
    { href: path('/knowledge'), label: 'Sources' },
    { href: path('/knowledge/predicates'), label: 'Predicates' },
    { href: path('/knowledge/declarations'), label: 'Declarations' },
  ];
  return (
    <Page
      title="Knowledge"
      lead="The facts and basic rules that the team brings."
      actions={actions}
    >
      <LinkTabs label="Knowledge" tabs={tabs} />
      {children}
    </Page>
  );
}
