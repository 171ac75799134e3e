import type { ReactNode } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Page } from '@/components/ui/page';
import { LinkTabs } from '@/components/ui/tabs';

export function RulesFrame({ actions, children }: { actions?: ReactNode; children: ReactNode }) {
  const { path, can, release } = useWorkspace();
  const tabs = [
    { href: path('/rules'), label: 'In force' },
    { href: path('/rules/releases'), label: 'Releases' },
    { href: path('/rules/tests'), label: 'Tests' },
    ...(can('audit') ? [{ href: path('/rules/dependents'), label: 'What rests on…' }] : []),
  ];
  const lead = `The rules that have passed review${release > 0 ? `, as of release ${release}` : ''}. Each can be traced to where it came from.`;
  return (
    <Page wide title="Rules" lead={lead} actions={actions}>
      <LinkTabs label="Rules" tabs={tabs} />
      {children}
    </Page>
  );
}

export function kindInWords({ kind, ordered }: { kind: string; ordered?: boolean }): string {
  if (kind === 'shortcut')
    return 'Shortcuts: these are tried first, and the basic rules remain as the fallback.';
  return ordered
    ? 'A definition: the first rule that fits decides.'
    : 'A definition: these rules alone decide, and a case that none of them fits is a “no”.';
}
