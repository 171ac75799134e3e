import { useQueryClient } from '@tanstack/react-query';
import { Archive, ArchiveRestore, Download, Trash2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useRequest } from '@/components/shell/use-request';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, DownloadLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';

export function ArchiveOrDelete() {
  const { archived, name } = useWorkspace();
  const [asking, setAsking] = useState<'archive' | 'delete'>();
  const close = () => setAsking(undefined);
  const archive = useCommand(useTRPC().settings.archive.mutationOptions(), {
    inlineError: true,
    onSuccess: close,
  });
  return (
    <Section title="Archive or delete">
      <Card className="space-y-4">
        {archived ? (
          <Choice action={<RestoreButton />}>
            This workspace is archived. Restoring it lets people work here again, and lets its rules
            decide cases again.
          </Choice>
        ) : (
          <Choice
            action={
              <Button icon={Archive} onClick={() => setAsking('archive')}>
                Archive
              </Button>
            }
          >
            An archived workspace can be read and exported, but not changed. It is listed apart, and
            you can restore it at any time.
          </Choice>
        )}
        <Choice
          action={
            <Button tone="bad" icon={Trash2} onClick={() => setAsking('delete')}>
              Delete…
            </Button>
          }
        >
          Deleting removes the workspace and all that it holds, for everyone. It cannot be undone.
        </Choice>
      </Card>
      {asking === 'archive' && (
        <Confirm
          title={`Archive “${name}”?`}
          action="Archive"
          request={archive}
          onConfirm={() => archive.mutate({})}
          onClose={close}
        >
          Until it is restored, nobody can import, answer or propose here, and services that ask it
          for decisions are refused.
        </Confirm>
      )}
      {asking === 'delete' && <DeleteDialog onClose={close} />}
    </Section>
  );
}

function Choice({ action, children }: { action: ReactNode; children: ReactNode }) {
  return (
    <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2">
      <p className="flex-1 basis-64 text-muted">{children}</p>
      {action}
    </div>
  );
}

function RestoreButton() {
  const restore = useCommand(useTRPC().settings.restore.mutationOptions());
  return (
    <Button icon={ArchiveRestore} busy={restore.isPending} onClick={() => restore.mutate({})}>
      Restore
    </Button>
  );
}

function DeleteDialog({ onClose }: { onClose: () => void }) {
  const { id, name } = useWorkspace();
  const [typed, setTyped] = useState('');
  const [router, queryClient] = [useRouter(), useQueryClient()];
  const remove = useRequest(
    useTRPC().settings.delete.mutationOptions({
      onSuccess() {
        queryClient.removeQueries();
        toast.success(`“${name}” was deleted.`);
        router.replace('/');
      },
    }),
  );
  return (
    <Dialog
      title={`Delete “${name}”?`}
      lead="Its cases, answers, rules, decisions and History are removed for good, along with its invitations and the tokens that were limited to it. Only a backup or its audit file can bring it back."
      onClose={onClose}
    >
      <DownloadLink icon={Download} href={`/api/workspaces/${id}/audit`}>
        Download the audit file first
      </DownloadLink>
      <Form className="space-y-4" onSubmit={() => remove.mutate({ workspace: id, name: typed })}>
        <Input
          label="Type the workspace’s name to confirm"
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <ErrorNote error={remove.error} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            tone="bad"
            disabled={typed.trim() !== name}
            busy={remove.isPending || remove.isSuccess}
          >
            Delete for good
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
