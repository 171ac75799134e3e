import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Place } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { describeContents } from '@/server/workspace/data/sources/wording';
import { type SourceDraft, keepDraft, loadDraft } from './drafts';
import { Editor } from './lazy-editor';
import { ProblemList, getProblems } from './problem-list';
import { DiscardButton } from './unsaved-drafts';

const CHECK_AFTER_MS = 400;

interface SourceFormProps {
  /** Absent for a new source. */
  source?: number;
  /** What is saved now, which may change while someone is typing. */
  saved: SourceDraft;
  initialFocus?: Place;
}

export function SourceForm({ source, saved, initialFocus }: SourceFormProps) {
  const { id: workspace, path } = useWorkspace();
  const trpc = useTRPC();
  const router = useRouter();
  const [edited, setEdited] = useState(() => loadDraft(workspace, source));
  const [focus, setFocus] = useState(initialFocus);
  const [discards, setDiscards] = useState(0);
  const draft = edited ?? saved;
  const overtaken = (draft.basedOn ?? saved.basedOn) !== saved.basedOn && draft.text !== saved.text;

  const remindOfDraft = useEffectEvent(() => {
    const kept = loadDraft(workspace, source);
    if (kept) toast(`Your changes to ${kept.name} are not saved. They are kept under Data.`);
  });
  useEffect(() => () => remindOfDraft(), []);

  const settledText = useDebounced(draft.text, CHECK_AFTER_MS);
  const check = useQuery(
    trpc.knowledge.check.queryOptions(
      { workspace, source, text: settledText },
      {
        enabled: settledText.length <= LIMITS.editedSourceBytes,
        meta: { live: false },
        gcTime: 0,
        placeholderData: (previous) => previous,
      },
    ),
  );
  const save = useCommand(trpc.knowledge.save.mutationOptions(), {
    inlineError: true,
    onSuccess(result, { name }) {
      keepDraft(workspace, source);
      toast.success(`Saved ${name}: ${describeContents(result)}.`);
      router.push(path('/knowledge'));
    },
  });

  function change(typed: SourceDraft | undefined) {
    const next = typed?.text === saved.text && typed.name === saved.name ? undefined : typed;
    setEdited(next);
    keepDraft(workspace, source, next);
    if (save.error) save.reset();
  }
  function discard() {
    change(undefined);
    setDiscards(discards + 1);
  }
  const submit = (basedOn = draft.basedOn) => save.mutate({ ...draft, source, basedOn });

  const refused = getProblems(save.error);
  const problems = refused.length > 0 ? refused : (check.data?.problems ?? []);
  const current =
    refused.length > 0 ||
    (settledText === draft.text && check.isSuccess && !check.isPlaceholderData);
  const errors = problems.filter(({ severity }) => severity === 'error').length;

  return (
    <Form onSubmit={() => submit()}>
      {overtaken && !save.isPending && !save.isSuccess && (
        <Notice
          tone="warn"
          title="A colleague saved this source while you were editing"
          action={
            <Button size="small" onClick={() => submit(saved.basedOn)}>
              Save mine over theirs
            </Button>
          }
        >
          Your text is still here. Their revision stays in the list of revisions either way.
        </Notice>
      )}
      <Input
        label="Name"
        className="max-w-xs"
        required
        maxLength={LIMITS.nameLength}
        value={draft.name}
        onChange={({ target }) => change({ ...draft, name: target.value })}
      />
      <Editor
        key={`${draft.basedOn} ${discards}`}
        initialText={draft.text}
        onChange={(text) => change({ ...draft, text })}
        onSave={() => submit()}
        problems={current ? problems : undefined}
        focus={focus}
      />
      <div className="flex flex-wrap items-center gap-2">
        <p role="status" className="mr-auto text-muted max-sm:w-full">
          {errors > 0
            ? `${count(errors, 'error')} to fix before saving`
            : check.data && draft.text !== '' && `Reads as ${describeContents(check.data)}`}
        </p>
        {edited && <DiscardButton name={draft.name} onDiscard={discard} />}
        <Button type="submit" tone="primary" busy={save.isPending}>
          Save
        </Button>
      </div>
      {refused.length > 0 ? (
        <Notice tone="bad">Nothing was saved, because the text has errors.</Notice>
      ) : (
        <ErrorNote error={save.error} />
      )}
      <ProblemList
        problems={problems}
        place={(place) => (
          <button type="button" className="link" onClick={() => setFocus({ ...place })}>
            Line {place.line}
          </button>
        )}
      />
    </Form>
  );
}
