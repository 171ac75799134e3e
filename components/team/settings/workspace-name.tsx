import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Copyable } from '@/components/ui/code';
import { Form, Input } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';

export function WorkspaceName() {
  const workspace = useWorkspace();
  const [name, setName] = useState(workspace.name);
  const rename = useCommand(useTRPC().settings.rename.mutationOptions());
  return (
    <Section title="Workspace">
      <Card className="space-y-4">
        {workspace.can('manage') && !workspace.archived && (
          <Form className="flex max-w-lg items-end gap-2" onSubmit={() => rename.mutate({ name })}>
            <Input
              label="Name"
              className="flex-1"
              required
              maxLength={LIMITS.nameLength}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
            <Button type="submit" disabled={name.trim() === workspace.name} busy={rename.isPending}>
              Rename
            </Button>
          </Form>
        )}
        <div className="max-w-lg">
          <p className="mb-1 font-medium">Id, for the API and the command</p>
          <Copyable label="Workspace id" text={workspace.id} />
        </div>
      </Card>
    </Section>
  );
}
