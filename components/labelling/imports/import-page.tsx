'use client';
import { useQuery } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import { Fragment, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Choices } from './choices';
import { ChooseFiles, PASTED } from './choose-files';
import { ImportProgress } from './import-progress';
import { TablesPreview } from './tables-preview';
import { TaskPreview } from './task-preview';

const isTask = ({ files }: Choices) => files.some(({ name }) => /\.(pl|b|f|n)$/i.test(name));

export function ImportPage() {
  const { can, path } = useWorkspace();
  const started = Number(useSearchParams().get('import'));
  return (
    <Page
      wide
      title="Import"
      lead="Bring your cases. Nothing changes until you have seen how they are read."
      back={{ href: path('/knowledge'), label: 'Data' }}
    >
      {started > 0 ? (
        <ImportProgress id={started} />
      ) : can('curate') ? (
        <NewImport />
      ) : (
        <Empty title="Only an owner or a reviewer can import" />
      )}
    </Page>
  );
}

const MORE = ' and more';

function NewImport() {
  const { scope, path } = useWorkspace();
  const trpc = useTRPC();
  const router = useRouter();
  const asked = Number(useSearchParams().get('source'));
  const [choices, setChoices] = useState<Choices>();
  const tables = useQuery(trpc.imports.tables.queryOptions(scope));
  const apply = useCommand(trpc.imports.start.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ id }) => router.push(path(`/knowledge/import?import=${id}`)),
  });

  return (
    <Loaded query={tables}>
      {(known) => {
        function start(files: Choices['files']) {
          const same =
            known.find(({ source }) => source === asked) ??
            known.find(({ name }) => name === files[0]?.name && name !== PASTED);
          apply.reset();
          setChoices({ files, source: same?.source });
        }
        if (!choices) return <ChooseFiles onChosen={start} />;
        const go = {
          busy: apply.isPending || apply.isSuccess,
          onApply: () => apply.mutate({ choices }),
        };
        return (
          <>
            <div className="flex flex-wrap items-center gap-3">
              <p className="min-w-0 flex-1 basis-56 text-base font-medium">
                {choices.files.map(({ name }) => name).join(', ')}
              </p>
              {known.length > 0 && !isTask(choices) && (
                <Select
                  label="Import as"
                  hideLabel
                  value={`${choices.source ?? ''}${choices.keepRows ? MORE : ''}`}
                  onChange={({ target: { value } }) =>
                    setChoices({
                      files: choices.files,
                      answers: choices.answers,
                      source: parseInt(value) || undefined,
                      keepRows: value.endsWith(MORE) || undefined,
                    })
                  }
                >
                  <option value="">As a new table</option>
                  {known.map(({ source, name }) => (
                    <Fragment key={source}>
                      <option value={source}>As an update of {name}</option>
                      <option value={`${source}${MORE}`}>As more rows of {name}</option>
                    </Fragment>
                  ))}
                </Select>
              )}
              <Button onClick={() => setChoices(undefined)}>Choose other files</Button>
            </div>
            {isTask(choices) ? (
              <TaskPreview choices={choices} {...go} />
            ) : (
              <TablesPreview key={choices.source} choices={choices} onChange={setChoices} {...go} />
            )}
            <ErrorNote error={apply.error} />
          </>
        );
      }}
    </Loaded>
  );
}
