import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { conceptName, count } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { saveFile } from '@/components/ui/save-file';
import type { TableView } from './types';
import type { RowSelection } from './use-selection';

interface ExportDialogProps {
  view: TableView;
  total: number;
  selection: RowSelection;
  onClose: () => void;
}

/** Exports the selected cases or, if none is selected, all that match. */
export function ExportDialog({
  view: { query, shown },
  total,
  selection,
  onClose,
}: ExportDialogProps) {
  const [client, { scope }] = [useTRPCClient(), useWorkspace()];
  const [received, setReceived] = useState(0);
  const [closing] = useState(() => new AbortController());
  const save = useMutation({
    async mutationFn(format: 'csv' | 'xlsx') {
      setReceived(0);
      const parts = await client.cases.export.query(
        {
          ...{ ...scope, ...query, ...(selection.count > 0 && selection.input) },
          ...{ columns: shown.map(({ id }) => id), format },
        },
        { signal: closing.signal },
      );
      const file: Uint8Array<ArrayBuffer>[] = [];
      for await (const part of parts) {
        const text = atob(part);
        file.push(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)));
        setReceived((bytes) => bytes + text.length);
      }
      saveFile(`${conceptName(query.concept)} cases.${format}`, new Blob(file));
    },
    onSuccess: onClose,
  });
  return (
    <Dialog
      title={`Export ${count(selection.count || total, 'case')}`}
      lead="The file has the columns that the table shows. Whatever is hidden from you is left empty."
      onClose={() => {
        closing.abort();
        onClose();
      }}
    >
      {save.isPending && (
        <p role="status" className="text-muted">
          {received === 0
            ? 'Preparing the file. Exports take turns, so it may have to wait for another.'
            : `Received ${(received / 1e6).toFixed(1)} MB so far.`}
        </p>
      )}
      <ErrorNote error={save.error} />
      <Actions>
        {(['csv', 'xlsx'] as const).map((format) => (
          <Button
            key={format}
            icon={Download}
            busy={save.isPending && save.variables === format}
            onClick={() => save.mutate(format)}
          >
            {format === 'csv' ? 'CSV' : 'Excel'}
          </Button>
        ))}
      </Actions>
    </Dialog>
  );
}
