import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Button } from '@/components/ui/button';
import { Code, Copyable } from '@/components/ui/code';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form, Input, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';

interface NewTokenProps {
  workspaces: readonly { id: string; name: string }[];
  onCreated: () => unknown;
  onClose: () => void;
}

export function NewToken({ workspaces, onCreated, onClose }: NewTokenProps) {
  const [name, setName] = useState('');
  const [canWrite, setCanWrite] = useState(false);
  const [onlyDecides, setOnlyDecides] = useState(false);
  const [workspace, setWorkspace] = useState('');
  const [days, setDays] = useState('90');
  const create = useRequest(
    useTRPC().account.createToken.mutationOptions({ onSuccess: () => onCreated() }),
  );
  if (create.data) {
    return (
      <Dialog
        key="token"
        title="Your new token"
        lead="Copy it now. It is not shown again."
        onClose={onClose}
      >
        <Copyable label="Token" text={create.data.secret} />
        <Code>{`curl -H "Authorization: Bearer $TOKEN" ${location.origin}/api/v1/${onlyDecides ? 'me' : 'workspaces'}`}</Code>
        <Actions>
          <Button onClick={onClose}>Done</Button>
        </Actions>
      </Dialog>
    );
  }
  const submit = () =>
    create.mutate({
      name,
      canWrite,
      onlyDecides,
      workspaceId: workspace || null,
      days: days ? Number(days) : null,
    });
  return (
    <Dialog title="New token" onClose={onClose}>
      <Form onSubmit={submit}>
        <Input
          label="What is it for?"
          required
          maxLength={LIMITS.nameLength}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <Select
          label="Workspace"
          value={workspace}
          onChange={(event) => setWorkspace(event.target.value)}
        >
          <option value="">All your workspaces</option>
          {workspaces.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
        <Select label="Expires" value={days} onChange={(event) => setDays(event.target.value)}>
          <option value="7">In a week</option>
          <option value="90">In 90 days</option>
          <option value="365">In a year</option>
          <option value="">Never</option>
        </Select>
        <Choice
          label="It may make changes"
          hint="Otherwise it can only read."
          checked={canWrite && !onlyDecides}
          disabled={onlyDecides}
          onChange={(event) => setCanWrite(event.target.checked)}
        />
        <Choice
          label="It may only decide cases"
          hint="For a service. It can have cases decided and fetch their final outcomes, and nothing else."
          checked={onlyDecides}
          onChange={(event) => setOnlyDecides(event.target.checked)}
        />
        <ErrorNote error={create.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={create.isPending}>
            Create token
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
