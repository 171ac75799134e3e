import { Gavel } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { FileInput } from '@/components/ui/field';
import { capitalised, count, number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { useState } from 'react';
import { BatchPreview } from './batch-preview';
import type { DecisionForm } from './case-form';
import { DecidedFile } from './decided-file';
import { readUpload } from './read-upload';

export function Batch({
  concept,
  form: { fields, idColumn },
}: {
  concept: string;
  form: DecisionForm;
}) {
  const { can } = useWorkspace();
  const trpc = useTRPC();
  const [upload, setUpload] = useState<{ concept: string; name: string; base64: string }>();
  const preview = useCommand(trpc.decisions.previewTable.mutationOptions(), { inlineError: true });
  const [unread, setUnread] = useState<Error>();
  const decide = useCommand(trpc.decisions.decideTable.mutationOptions(), {
    inlineError: true,
  });

  async function send(file: File) {
    setUnread(undefined);
    preview.reset();
    decide.reset();
    const chosen = { concept, ...(await readUpload(file)) };
    setUpload(chosen);
    preview.mutate(chosen);
  }
  const columns =
    fields.length > 0
      ? `with the columns ${fields.map(({ label }) => `“${capitalised(label)}”`).join(', ')}, or `
      : '';
  return (
    <>
      <FileInput
        accept=".csv,.tsv,.txt,.xlsx"
        label="A CSV or XLSX file, one case to a row"
        disabled={decide.isPending}
        hint={`Up to ${number(LIMITS.decisionFileRows)} rows, ${columns}with only the ids of cases that the workspace knows${idColumn ? `, under “${idColumn}”` : ''}. A column “True outcome” gives you the accuracy. You see a preview first.${can('audit') ? ' If you see the outcome of a case that awaits answers, your own answer to it will be marked as not blind.' : ''}`}
        onChoose={(file) => send(file).catch(setUnread)}
      />
      <ErrorNote error={unread ?? preview.error} />
      {preview.isPending && <Loading />}
      {upload && preview.data && !decide.data && (
        <section aria-label="Preview" className="space-y-4 border-t pt-4">
          <div className="flex flex-wrap items-center justify-between gap-3">
            <div className="min-w-0">
              <h2 className="text-base font-medium break-words">Preview of {upload.name}</h2>
              <p className="text-muted">
                Under release {preview.data.release}. No decision has been logged yet.
              </p>
            </div>
            <div className="flex gap-2">
              <Button
                disabled={decide.isPending}
                onClick={() => {
                  preview.reset();
                  decide.reset();
                }}
              >
                Cancel
              </Button>
              <Button
                tone="primary"
                icon={Gavel}
                busy={decide.isPending}
                onClick={() => decide.mutate({ ...upload, previewedRelease: preview.data.release })}
              >
                Log {count(preview.data.total, 'decision')}
              </Button>
            </div>
          </div>
          <ErrorNote error={decide.error} />
          <BatchPreview preview={preview.data} />
        </section>
      )}
      {decide.data && <DecidedFile file={decide.data.file} />}
    </>
  );
}
