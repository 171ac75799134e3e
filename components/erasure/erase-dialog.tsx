/** Shows an owner what erasing some cases would do, asks why, and then erases them. */
import { useQuery } from '@tanstack/react-query';
import { Eraser } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { DROPPABLE, useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import type { Inputs, Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { Findings, listIds } from './findings';

/** The cases by their ids, or as they are selected in the case table. */
export type Chosen = Omit<Inputs['erasures']['previewChosen'], 'workspace'>;

export function EraseButton({ chosen }: { chosen: Chosen }) {
  // The cases that were chosen when the dialog opened are the ones that it shows and erases.
  const [opened, setOpened] = useState<Chosen>();
  if (!useWorkspace().can('manage')) return null;
  return (
    <>
      <Button icon={Eraser} onClick={() => setOpened(chosen)}>
        Erase
      </Button>
      {opened && <EraseDialog chosen={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}

export function EraseDialog({ chosen, onClose }: { chosen: Chosen; onClose: () => void }) {
  const [{ erasures }, { id: workspace }] = [useTRPC(), useWorkspace()];
  // A preview reads the whole log, so it is not repeated whenever a colleague does something.
  const preview = useQuery(
    erasures.previewChosen.queryOptions(
      { workspace, ...chosen },
      { meta: { live: false }, gcTime: 0, staleTime: Infinity, trpc: DROPPABLE },
    ),
  );
  const ids = preview.data?.ids;
  return (
    <Dialog
      wide
      title={ids ? `Erase ${count(ids.length, 'case')}` : 'Erase cases'}
      lead={
        ids
          ? `${listIds(ids)}. An erasure cannot be undone.`
          : 'Looking for all that is stored about them.'
      }
      onClose={onClose}
    >
      <Loaded query={preview}>
        {(effects) => <EraseForm concept={chosen.concept} effects={effects} onClose={onClose} />}
      </Loaded>
    </Dialog>
  );
}

interface EraseFormProps {
  concept: string;
  effects: Outputs['erasures']['preview'];
  onClose: () => void;
}

function EraseForm({ concept, effects, onClose }: EraseFormProps) {
  const [router, { path }] = [useRouter(), useWorkspace()];
  const [reason, setReason] = useState('');
  const erase = useCommand(useTRPC().erasures.erase.mutationOptions(), {
    inlineError: true,
    onSuccess({ id }) {
      router.push(path(`/settings/erasure?erasure=${id}`));
      onClose();
    },
  });
  return (
    <Form onSubmit={() => erase.mutate({ concept, ids: [...effects.ids], reason })}>
      <Findings {...effects} />
      <Input
        required
        label="Reason"
        hint="It stays in History for good, so give a reference and not a person’s name."
        maxLength={LIMITS.noteLength}
        value={reason}
        onChange={({ target }) => setReason(target.value)}
      />
      <ErrorNote error={erase.error} />
      <Actions>
        <Button tone="ghost" onClick={onClose}>
          Cancel
        </Button>
        <Button type="submit" tone="bad" busy={erase.isPending}>
          Erase {count(effects.ids.length, 'case')} for good
        </Button>
      </Actions>
    </Form>
  );
}
