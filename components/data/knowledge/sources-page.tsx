'use client';
import { useQuery } from '@tanstack/react-query';
import { FileText, Library, PenLine, Table2, Upload as UploadIcon } from 'lucide-react';
import { type DragEvent, useRef, useState } from 'react';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useUsesProlog } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { capitalised, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { describeContents, showSourceName } from '@/server/workspace/data/sources/wording';
import { KnowledgeFrame } from './knowledge-frame';
import { PlaceLink } from './place-link';
import { ProblemList } from './problem-list';
import { UnsavedDrafts } from './unsaved-drafts';
import { Upload } from './uploads';
import { useKnowledgeVersion } from './use-version';

function SourceRows({
  label,
  sources,
}: {
  label: string;
  sources: Outputs['knowledge']['sources'];
}) {
  const { path } = useWorkspace();
  return (
    <Rows aria-label={label}>
      {sources.map((source) => {
        const Icon = source.format === 'prolog' ? FileText : Table2;
        return (
          <LinkRow key={source.id} href={path(`/knowledge/sources/${source.id}`)}>
            <Icon aria-hidden className="size-5 shrink-0 text-muted" strokeWidth={1.5} />
            <span className="min-w-0 flex-1">
              <span className="block font-medium">{showSourceName(source.name)}</span>
              <span className="text-xs text-muted">
                {capitalised(describeContents(source))} · <Person id={source.savedBy} /> ·{' '}
                <Time value={source.time} />
              </span>
            </span>
          </LinkRow>
        );
      })}
    </Rows>
  );
}

function Findings() {
  const { scope, options } = useKnowledgeVersion();
  const { data: findings = [], error } = useQuery(
    useTRPC().knowledge.findings.queryOptions(scope, options),
  );
  if (findings.length === 0) return <ErrorNote error={error} />;
  return (
    <Section title="Worth a look" lead="These are loaded, but may not say what was meant.">
      <ProblemList problems={findings} place={(place) => <PlaceLink place={place} />} />
    </Section>
  );
}

export function SourcesPage() {
  const { scope, path, can } = useWorkspace();
  const trpc = useTRPC();
  const usesProlog = useUsesProlog();
  const sources = useQuery(trpc.knowledge.sources.queryOptions(scope));
  const removed = useQuery(trpc.knowledge.removedSources.queryOptions(scope)).data ?? [];
  const [uploads, setUploads] = useState<readonly { key: number; file: File }[]>([]);
  const chooser = useRef<HTMLInputElement>(null);
  const chosen = useRef(0);

  function choose(files: FileList | null) {
    const added = [...(files ?? [])].map((file) => ({ key: ++chosen.current, file }));
    setUploads((earlier) => [...earlier, ...added]);
  }
  function onDrag(event: DragEvent) {
    if (!can('curate') || !event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') choose(event.dataTransfer.files);
  }

  const addProlog = (
    <>
      <Button icon={UploadIcon} onClick={() => chooser.current?.click()}>
        Upload Prolog
      </Button>
      <ButtonLink icon={PenLine} href={path('/knowledge/sources/new')}>
        Write or paste Prolog
      </ButtonLink>
    </>
  );
  const actions = can('curate') && (
    <>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        aria-label="Prolog files"
        onChange={({ target }) => {
          choose(target.files);
          target.value = '';
        }}
      />
      <ButtonLink
        tone={usesProlog ? 'plain' : 'primary'}
        icon={Table2}
        href={path('/knowledge/import')}
      >
        Import a spreadsheet
      </ButtonLink>
      {usesProlog && addProlog}
    </>
  );
  // One at a time, so that files are loaded in the order in which they were chosen.
  const [next] = uploads;
  return (
    <div className="min-h-full" onDragOver={onDrag} onDrop={onDrag}>
      <KnowledgeFrame actions={actions}>
        {next && sources.data && (
          <Upload
            key={next.key}
            file={next.file}
            sources={sources.data}
            onDone={() => setUploads((all) => all.slice(1))}
          />
        )}
        {uploads.length > 1 && (
          <p className="text-muted">{count(uploads.length - 1, 'more file')} waiting.</p>
        )}
        {sources.data && <UnsavedDrafts sources={[...sources.data, ...removed]} />}
        <Loaded query={sources}>
          {(present) =>
            present.length > 0 ? (
              <SourceRows label="Sources" sources={present} />
            ) : (
              <Empty icon={Library} title="No data yet">
                {can('curate')
                  ? 'Import a spreadsheet with one row for each case.'
                  : 'An owner or a reviewer can import a spreadsheet.'}
              </Empty>
            )
          }
        </Loaded>
        <Findings />
        {removed.length > 0 && (
          <Disclosure summary={count(removed.length, 'removed source')}>
            <SourceRows label="Removed sources" sources={removed} />
          </Disclosure>
        )}
        {!usesProlog && (
          <Section
            title="Do you work in Prolog?"
            lead="You can bring a Prolog program too, or query your tables in Prolog."
            className="pt-4"
          >
            <div className="flex flex-wrap gap-2">
              {can('curate') && addProlog}
              <ButtonLink href={path('/knowledge/predicates')}>See the data as Prolog</ButtonLink>
              {can('contribute') && <ButtonLink href={path('/ask')}>Run a query</ButtonLink>}
            </div>
          </Section>
        )}
      </KnowledgeFrame>
    </div>
  );
}
