import { useMutation } from '@tanstack/react-query';
import clsx from 'clsx';
import { FileSpreadsheet, LoaderCircle } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, buttonClass } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { Choices } from './choices';

const MEGABYTES = LIMITS.tableBytes / 1e6;

async function upload(workspace: string, files: readonly File[]): Promise<Choices['files']> {
  if (files.reduce((sum, { size }) => sum + size, 0) > LIMITS.tableBytes) {
    throw new Error(
      `An import may have ${MEGABYTES} MB. Split it, or leave out what is not needed.`,
    );
  }
  if (files.length > LIMITS.importFiles)
    throw new Error(`Choose at most ${LIMITS.importFiles} files.`);
  const uploaded = [];
  for (const file of files) {
    const response = await fetch(`/api/workspaces/${workspace}/uploads`, {
      method: 'POST',
      body: file,
    }).catch(() => {
      throw new Error(
        `${file.name} could not be sent. Check the connection, and choose files rather than a folder.`,
      );
    });
    const reply = (await response.json().catch(() => ({}))) as { hash?: string; message?: string };
    if (!reply.hash) throw new Error(reply.message ?? `${file.name} could not be uploaded.`);
    uploaded.push({ name: file.name, hash: reply.hash });
  }
  return uploaded;
}

export const PASTED = 'Pasted data.txt';

const wrapPasted = (text: string) => new File([text], PASTED);

export function ChooseFiles({ onChosen }: { onChosen: (files: Choices['files']) => void }) {
  const { id } = useWorkspace();
  const [over, setOver] = useState(false);
  const [typed, setTyped] = useState('');
  const sending = useMutation({
    mutationFn: (files: File[]) => upload(id, files),
    onSuccess: onChosen,
  });
  const send = (files: FileList | null) => files?.length && sending.mutate([...files]);
  const { mutate } = sending;
  useEffect(() => {
    // A spreadsheet also puts a picture of the cells on the clipboard, so text comes before files.
    function paste({ clipboardData, target }: ClipboardEvent) {
      if (
        !clipboardData ||
        target instanceof HTMLTextAreaElement ||
        (target instanceof HTMLInputElement && target.type !== 'file')
      )
        return;
      const text = clipboardData.getData('text/plain');
      if (text.trim().includes('\n')) mutate([wrapPasted(text)]);
      else if (clipboardData.files.length > 0) mutate([...clipboardData.files]);
      else if (text.trim() !== '') mutate([wrapPasted(text)]);
    }
    document.addEventListener('paste', paste);
    return () => document.removeEventListener('paste', paste);
  }, [mutate]);
  const Icon = sending.isPending ? LoaderCircle : FileSpreadsheet;
  return (
    <>
      <div
        className={clsx(
          'flex flex-col items-center gap-3 rounded-lg border border-dashed px-6 py-12 text-center',
          over ? 'border-accent bg-accent-soft' : 'border-line-strong',
        )}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          send(event.dataTransfer.files);
        }}
      >
        <Icon
          aria-hidden
          strokeWidth={1.5}
          className={clsx('size-8 text-muted', sending.isPending && 'animate-spin')}
        />
        <p role="status" className="text-base font-medium">
          {sending.isPending ? 'Uploading…' : 'Drop a CSV, XLSX or JSON file here, or paste rows'}
        </p>
        <label
          className={buttonClass(
            { tone: 'primary' },
            'cursor-pointer outline-offset-2 outline-accent has-focus-visible:outline-2',
          )}
        >
          Choose files
          <input
            type="file"
            multiple
            className="sr-only"
            onChange={({ target }) => {
              send(target.files);
              target.value = '';
            }}
          />
        </label>
        <p className="max-w-lg text-xs text-muted">
          One row for each case, up to {MEGABYTES} MB. TSV and JSON Lines are read too. Several
          files or sheets are joined by their ids. A Prolog task from Popper or Aleph works too.
        </p>
      </div>
      <Disclosure summary="Paste rows from a spreadsheet">
        <Textarea
          code
          label="Pasted rows"
          hint="Copy the cells together with their header, and paste them here."
          rows={8}
          wrap="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <Button
          disabled={typed.trim() === ''}
          busy={sending.isPending}
          onClick={() => mutate([wrapPasted(typed)])}
        >
          Read these rows
        </Button>
      </Disclosure>
      <ErrorNote error={sending.error} />
    </>
  );
}
