import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { addressCases, type CaseQuery } from '@/server/workspace/cases/address';

export function ViewsDialog({ query, onClose }: { query: CaseQuery; onClose: () => void }) {
  const { cases } = useTRPC();
  const { scope, path, can, me, nameOf } = useWorkspace();
  const { concept } = query;
  const [name, setName] = useState('');
  const views = useQuery(cases.views.queryOptions({ ...scope, concept }));
  const remove = useCommand(cases.removeView.mutationOptions());
  const save = useCommand(cases.saveView.mutationOptions(), {
    inlineError: true,
    onSuccess(_, saved) {
      onClose();
      toast(`The view “${saved.name}” is saved for the whole team.`);
    },
  });
  const isTaken = views.data?.some((one) => one.name === name.trim());
  return (
    <Dialog
      title="Views"
      lead="A view keeps the search, the filters, the order and the columns. Everyone who opens it sees only what they may see."
      onClose={onClose}
    >
      <Loaded query={views} rows={1}>
        {(all) =>
          all.length > 0 && (
            <Rows aria-label="Saved views">
              {all.map((one) => (
                <Row key={one.name} className="flex items-center gap-3 py-2">
                  <Link
                    className="link min-w-0"
                    href={path(`/cases?${one.query}`)}
                    onClick={onClose}
                  >
                    {one.name}
                  </Link>
                  <span className="flex-1 text-xs text-muted">{nameOf(one.by)}</span>
                  {(can('curate') || (can('contribute') && one.by === me.id)) && (
                    <Button
                      size="small"
                      tone="ghost"
                      aria-label={`Remove ${one.name}`}
                      busy={remove.isPending && remove.variables.name === one.name}
                      onClick={() => remove.mutate({ concept, name: one.name })}
                    >
                      Remove
                    </Button>
                  )}
                </Row>
              ))}
            </Rows>
          )
        }
      </Loaded>
      {can('contribute') && (
        <Form className="flex items-end gap-2" onSubmit={() => save.mutate({ ...query, name })}>
          <Input
            required
            label="Save this view as"
            className="flex-1"
            maxLength={LIMITS.nameLength}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
          <Button type="submit" tone="primary" busy={save.isPending}>
            {isTaken ? 'Replace' : 'Save'}
          </Button>
        </Form>
      )}
      <ErrorNote error={save.error} />
      <Input
        readOnly
        label="Link to this view"
        value={location.origin + path(addressCases(query))}
        onFocus={({ target }) => target.select()}
      />
    </Dialog>
  );
}
