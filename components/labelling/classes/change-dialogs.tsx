/** Each of these shows what its change would touch before anything is changed. */
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input, Select, Textarea } from '@/components/ui/field';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote, type Failure } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Inputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import type { ClassDialogProps } from '../guidelines/use-guidelines';
import { type ChangePreview, Effects } from './effects';

type ClassChange = Inputs['classes']['preview']['change'];

const TYPING_MS = 300;
const ACTIONS = { rename: 'Rename', merge: 'Merge', split: 'Split', retire: 'Retire' };

interface ChangeDialogProps extends Pick<ClassDialogProps, 'concept' | 'onClose'> {
  title: string;
  kind: ChangePreview['kind'];
  /** Undefined until the form says enough. */
  change: ClassChange | undefined;
  request: { readonly isPending: boolean; readonly error: Failure | null };
  onConfirm: (preview: ChangePreview) => void;
  children?: ReactNode;
}

function ChangeDialog({ concept, change, request, ...props }: ChangeDialogProps) {
  const { scope } = useWorkspace();
  const typed = JSON.stringify(change ?? null);
  const settled = useDebounced(typed, TYPING_MS);
  const query = useQuery(
    useTRPC().classes.preview.queryOptions(
      { ...scope, concept: concept.id, change: JSON.parse(settled) as ClassChange },
      {
        // Once the change is made, the same question would only report that the class is gone.
        enabled: settled !== 'null' && !request.isPending,
        placeholderData: keepPreviousData,
        retry: false,
      },
    ),
  );
  const preview = change && !query.error ? query.data : undefined;
  const isCurrent = typed === settled && !query.isPlaceholderData;
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      <Form onSubmit={() => preview && isCurrent && props.onConfirm(preview)}>
        {props.children}
        {preview && <Effects concept={concept.id} preview={preview} />}
        {change && preview === undefined && !query.error && <Loading rows={2} />}
        {preview === null && isCurrent && <p className="text-muted">That is so already.</p>}
        <ErrorNote error={(change && query.error) ?? request.error} />
        <Actions>
          <Button onClick={props.onClose}>Cancel</Button>
          <Button
            type="submit"
            tone="primary"
            busy={request.isPending}
            disabled={!preview || !isCurrent}
          >
            {ACTIONS[preview?.kind ?? props.kind]}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

const closeWith = (onClose: () => void, message: string) => ({
  inlineError: true,
  onSuccess() {
    toast(message);
    onClose();
  },
});

/** A rename and a merge are one command, and the preview says which of the two it will be. */
function useRename({ concept, item, onClose }: ClassDialogProps, to: string, toName = to) {
  const request = useCommand(
    useTRPC().classes.rename.mutationOptions(),
    closeWith(onClose, `“${item.name}” is now “${toName}”.`),
  );
  const names = { from: item.value, to };
  return {
    ...{ concept, request, onClose },
    change: to === '' || to === item.name ? undefined : { kind: 'rename' as const, ...names },
    onConfirm: ({ kind }: ChangePreview) =>
      request.mutate({ concept: concept.id, ...names, merge: kind === 'merge' }),
  };
}

export function RenameDialog(props: ClassDialogProps) {
  const [name, setName] = useState(props.item.name);
  return (
    <ChangeDialog
      title={`Rename “${props.item.name}”`}
      kind="rename"
      {...useRename(props, name.trim())}
    >
      <Input
        label="New name"
        hint="The name of another class merges the two."
        required
        maxLength={LIMITS.nameLength}
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
    </ChangeDialog>
  );
}

export function MergeDialog(props: ClassDialogProps) {
  const { concept, item } = props;
  const [to, setTo] = useState('');
  const others = [...concept.answers, ...concept.retired]
    .filter(({ value }) => value !== item.value)
    .sort((a, b) => a.name.localeCompare(b.name));
  const rename = useRename(props, to, others.find(({ value }) => value === to)?.name);
  return (
    <ChangeDialog title={`Merge “${item.name}”`} kind="merge" {...rename}>
      <Select
        label="Merge it into"
        required
        value={to}
        onChange={({ target }) => setTo(target.value)}
      >
        <option value="">Choose a class</option>
        {others.map(({ value, name }) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </Select>
    </ChangeDialog>
  );
}

export function SplitDialog({ concept, item, onClose }: ClassDialogProps) {
  const [text, setText] = useState('');
  const request = useCommand(
    useTRPC().classes.split.mutationOptions(),
    closeWith(onClose, `“${item.name}” is split, and its cases are back in the queue.`),
  );
  const into = text.split('\n').flatMap((line) => line.trim() || []);
  const parts = { from: item.value, into };
  return (
    <ChangeDialog
      {...{ concept, request, onClose }}
      title={`Split “${item.name}”`}
      kind="split"
      change={into.length > 1 ? { kind: 'split', ...parts } : undefined}
      onConfirm={() => request.mutate({ concept: concept.id, ...parts })}
    >
      <Textarea
        label="Split it into"
        hint={`Two classes or more, one to a line. They may be new or existing. To keep “${item.name}”, list it too.`}
        required
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
    </ChangeDialog>
  );
}

export function RetireDialog({ concept, item, onClose }: ClassDialogProps) {
  const request = useCommand(
    useTRPC().classes.retire.mutationOptions(),
    closeWith(onClose, `“${item.name}” is no longer offered.`),
  );
  return (
    <ChangeDialog
      {...{ concept, request, onClose }}
      title={`Retire “${item.name}”`}
      kind="retire"
      change={{ kind: 'retire', from: item.value }}
      onConfirm={() => request.mutate({ concept: concept.id, class: item.value })}
    />
  );
}
