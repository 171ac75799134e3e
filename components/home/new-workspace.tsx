import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { newCommandId } from '@/components/shell/use-command';
import { useRequest } from '@/components/shell/use-request';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';

interface NewWorkspaceProps {
  /** Goes straight on to the import, and not to the workspace's home page. */
  forSpreadsheet: boolean;
  onClose: () => void;
}

export function NewWorkspace({ forSpreadsheet, onClose }: NewWorkspaceProps) {
  const router = useRouter();
  const [name, setName] = useState('');
  const [commandId] = useState(newCommandId);
  const create = useRequest(
    useTRPC().workspaces.create.mutationOptions({
      onSuccess: ({ id }) => router.push(`/w/${id}${forSpreadsheet ? '/knowledge/import' : ''}`),
    }),
  );
  return (
    <Dialog
      title={forSpreadsheet ? 'First, name your workspace' : 'New workspace'}
      lead="A workspace holds one team’s cases, its rules, its members and its history."
      onClose={onClose}
    >
      <Form onSubmit={() => create.mutate({ name, commandId })}>
        <Input
          label="Name"
          required
          placeholder="Expense claims"
          maxLength={LIMITS.nameLength}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <ErrorNote error={create.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={create.isPending || create.isSuccess}>
            {forSpreadsheet ? 'Continue' : 'Create'}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
