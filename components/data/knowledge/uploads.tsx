import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { toast } from 'sonner';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { describeContents } from '@/server/workspace/data/sources/wording';
import { keepDraft, loadDraft, type SourceDraft } from './drafts';
import { ProblemList, getProblems } from './problem-list';
import { unusedName } from './unused-name';

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(';base64,')[1] ?? '');
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

function refusalOf({ name, size }: File): string | undefined {
  if (/\.(csv|tsv|xlsx?)$/i.test(name))
    return `${name} is a table. Bring it in with “Import a spreadsheet”.`;
  if (size > LIMITS.sourceBytes)
    return `${name} is larger than ${LIMITS.sourceBytes / 1e6} MB. Split it into several files.`;
  return undefined;
}

interface Target {
  readonly name: string;
  readonly source?: number;
}

interface UploadProps {
  file: File;
  sources: readonly { id: number; name: string }[];
  onDone: () => void;
}

/** Sends one file as soon as it is shown, unless there is something to ask or to refuse first. */
export function Upload({ file, sources, onDone }: UploadProps) {
  const { id: workspace, path } = useWorkspace();
  const router = useRouter();
  const client = useTRPCClient();
  const name = file.name.slice(-LIMITS.nameLength).trim();
  const namesake = sources.find((source) => source.name === name);
  const refusal = refusalOf(file);

  const save = useCommand(useTRPC().knowledge.save.mutationOptions(), { inlineError: true });
  const upload = useMutation({
    mutationFn: async (target: Target) =>
      save.mutateAsync({ ...target, base64: await base64Of(file) }),
    onSuccess(result, target) {
      const guess = result.guessedEncoding
        ? ` It was read as ${result.guessedEncoding}: check its accents.`
        : '';
      toast.success(`Loaded ${target.name}: ${describeContents(result)}.${guess}`);
      onDone();
    },
  });
  const mend = useMutation({
    async mutationFn(target: Target) {
      const text = await client.knowledge.decode.query({
        workspace,
        name,
        base64: await base64Of(file),
      });
      keepDraft(workspace, target.source, { name: target.name, text });
      router.push(path(`/knowledge/sources/${target.source ?? 'new'}`));
    },
  });

  const [endangered, setEndangered] = useState<SourceDraft>();
  function openInEditor(target: Target) {
    const unsaved = loadDraft(workspace, target.source);
    if (unsaved) setEndangered(unsaved);
    else mend.mutate(target);
  }

  const started = useRef(false);
  const start = useEffectEvent(() => {
    if (!started.current && !refusal && !namesake) upload.mutate({ name });
    started.current = true;
  });
  useEffect(() => start(), []);

  const dismiss = (
    <Button size="small" onClick={onDone}>
      Dismiss
    </Button>
  );
  const problems = getProblems(save.error);
  if (refusal) return <ErrorNote error={{ message: refusal }} action={dismiss} />;
  if (upload.isIdle && namesake) {
    const choices = (
      <div className="flex flex-wrap gap-2">
        <Button size="small" onClick={() => upload.mutate({ name, source: namesake.id })}>
          Replace it
        </Button>
        <Button size="small" onClick={() => upload.mutate({ name: unusedName(name, sources) })}>
          Keep both
        </Button>
        {dismiss}
      </div>
    );
    return (
      <Notice tone="warn" action={choices}>
        There is already a source called {name}.
      </Notice>
    );
  }
  if (!upload.isError) return <Notice>Reading {name}…</Notice>;
  if (problems.length === 0) return <ErrorNote error={upload.error} action={dismiss} />;
  const actions = (
    <div className="flex flex-wrap gap-2">
      {file.size <= LIMITS.editedSourceBytes && (
        <Button size="small" busy={mend.isPending} onClick={() => openInEditor(upload.variables)}>
          Fix it in the editor
        </Button>
      )}
      {dismiss}
    </div>
  );
  return (
    <div className="space-y-2">
      <Notice tone="bad" action={actions}>
        Nothing was loaded from {name}, because it has errors.
      </Notice>
      <ErrorNote error={mend.error} />
      <ProblemList problems={problems} />
      {endangered && (
        <Confirm
          title={`Replace your unsaved text of ${endangered.name}?`}
          action="Replace it"
          request={mend}
          onConfirm={() => mend.mutate(upload.variables)}
          onClose={() => setEndangered(undefined)}
        >
          The editor holds changes that you have not saved. Opening {name} there would replace them.
        </Confirm>
      )}
    </div>
  );
}
