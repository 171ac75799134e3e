'use client';
import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { SourceForm } from './source-form';
import { unusedName } from './unused-name';

export function NewSourcePage() {
  const { scope, path, can } = useWorkspace();
  const sources = useQuery(useTRPC().knowledge.sources.queryOptions(scope));
  return (
    <Page
      title="New source"
      lead="Type or paste facts and basic rules. Mistakes are marked as you go."
      back={{ href: path('/knowledge'), label: 'Data' }}
    >
      {can('curate') ? (
        <Loaded query={sources}>
          {(present) => (
            <SourceForm saved={{ name: unusedName('knowledge.pl', present), text: '' }} />
          )}
        </Loaded>
      ) : (
        <Notice>Only an owner or a reviewer can add knowledge.</Notice>
      )}
    </Page>
  );
}
