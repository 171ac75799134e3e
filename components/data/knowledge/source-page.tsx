'use client';
import { useQuery } from '@tanstack/react-query';
import { Download, Trash2, Undo2 } from 'lucide-react';
import { useRouter, useSearchParams } from 'next/navigation';
import { useMemo } from 'react';
import { toast } from 'sonner';
import { ChangedHelpersOfSource } from '@/components/review/releases/changed-helpers';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button, DownloadLink } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { capitalised } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { describeContents, showSourceName } from '@/server/workspace/data/sources/wording';
import { Editor } from './lazy-editor';
import { ReferenceMark } from './reference-mark';
import { SourceForm } from './source-form';
import { SourcePurpose } from './source-purpose';
import { TableLinks } from './table-links';
import { SETTLED } from './use-version';

type Source = Outputs['knowledge']['source'];

const wholeNumber = (text: string | null) =>
  text && /^\d{1,9}$/.test(text) ? Number(text) : undefined;

function SourceText({ shown, editable }: { shown: Source['shown']; editable: boolean }) {
  const { id: workspace } = useWorkspace();
  const line = wholeNumber(useSearchParams().get('line'));
  const focus = useMemo(() => (line ? { line, column: 1 } : undefined), [line]);
  const input = { workspace, source: shown.id, revision: shown.revision, line };
  const query = useQuery(useTRPC().knowledge.text.queryOptions(input, SETTLED));
  return (
    <Loaded query={query} rows={5}>
      {(read) => {
        if (!read) return <TableLinks source={shown.id} editable={editable} />;
        if (editable && read.whole) {
          return (
            <SourceForm
              source={shown.id}
              saved={{ name: shown.name, text: read.text, basedOn: shown.revision }}
              initialFocus={focus}
            />
          );
        }
        return (
          <>
            {!read.whole && (
              <Notice>
                This source is too large to edit here, so only a part is shown. To change it,
                download it and upload it again.
              </Notice>
            )}
            <Editor
              key={`${shown.revision} ${read.firstLine}`}
              initialText={read.text}
              firstLine={read.firstLine}
              focus={focus}
            />
          </>
        );
      }}
    </Loaded>
  );
}

function Revisions({ shown, revisions }: Source) {
  const { path } = useWorkspace();
  if (revisions.length < 2) return null;
  return (
    <Section title="Revisions">
      <Rows>
        {revisions.map((one) => (
          <LinkRow
            key={one.revision}
            href={path(`/knowledge/sources/${one.id}?revision=${one.revision}`)}
          >
            <span className="min-w-0 flex-1 text-muted">
              <Person id={one.savedBy} /> · <Time value={one.time} /> · {describeContents(one)}
            </span>
            {one.revision === shown.revision && <Badge tone="accent">Shown</Badge>}
          </LinkRow>
        ))}
      </Rows>
    </Section>
  );
}

function LoadedSource(source: Source) {
  const { id: workspace, path, can } = useWorkspace();
  const trpc = useTRPC();
  const router = useRouter();
  const { shown, latest } = source;
  const inUse = shown.revision === latest.revision && !latest.removed;
  const restore = useCommand(trpc.knowledge.restore.mutationOptions(), {
    onSuccess: () => router.push(path(`/knowledge/sources/${shown.id}`)),
  });
  const remove = useCommand(trpc.knowledge.remove.mutationOptions(), {
    onSuccess() {
      toast.success(`Removed ${shown.name}. It can be restored from the list of removed sources.`);
      router.push(path('/knowledge'));
    },
  });
  const actions = (
    <>
      {shown.format === 'prolog' && (
        <DownloadLink
          icon={Download}
          href={`/api/workspaces/${workspace}/sources/${shown.id}?revision=${shown.revision}`}
        >
          Download
        </DownloadLink>
      )}
      {inUse && can('curate') && (
        <Button
          icon={Trash2}
          busy={remove.isPending}
          onClick={() => remove.mutate({ source: shown.id })}
        >
          Remove
        </Button>
      )}
    </>
  );
  const restoreButton = can('curate') && (
    <Button
      size="small"
      icon={Undo2}
      busy={restore.isPending}
      onClick={() => restore.mutate({ source: shown.id, revision: shown.revision })}
    >
      Restore
    </Button>
  );
  const lead = (
    <>
      {capitalised(describeContents(shown))} · saved by <Person id={shown.savedBy} /> ·{' '}
      <Time value={shown.time} />
    </>
  );
  return (
    <Page
      title={showSourceName(shown.name)}
      lead={lead}
      actions={actions}
      back={{ href: path('/knowledge'), label: 'Data' }}
    >
      {!inUse && (
        <Notice tone="warn" action={restoreButton}>
          {latest.removed
            ? 'This source was removed, and is no longer used.'
            : 'This is an earlier revision. Only the latest is used.'}
        </Notice>
      )}
      <ChangedHelpersOfSource source={shown.id} />
      <SourceText shown={shown} editable={inUse && can('curate')} />
      {inUse && can('curate') && shown.format === 'prolog' && (
        <SourcePurpose source={shown.id} purpose={shown.purpose} />
      )}
      {inUse && shown.purpose !== 'bias' && (
        <ReferenceMark source={shown.id} isReference={source.isReference} />
      )}
      <Revisions {...source} />
    </Page>
  );
}

export function SourcePage() {
  const { scope, path } = useWorkspace();
  const revision = wholeNumber(useSearchParams().get('revision'));
  const query = useQuery(
    useTRPC().knowledge.source.queryOptions({ ...scope, source: usePageId(), revision }),
  );
  if (query.data) return <LoadedSource {...query.data} />;
  return (
    <Page title="Source" back={{ href: path('/knowledge'), label: 'Data' }}>
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}
