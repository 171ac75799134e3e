import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';

export function Retention() {
  const [trpc, { scope }] = [useTRPC(), useWorkspace()];
  const query = useQuery(trpc.erasures.retention.queryOptions(scope));
  return (
    <Section
      title="Retention period"
      lead="After it, a decision loses its values, its reasons and its file. Its id, outcome, rule and release stay, and so does a case that went to the team."
    >
      <Loaded query={query} rows={1}>
        {({ days }) => <RetentionForm key={days} saved={days} />}
      </Loaded>
    </Section>
  );
}

function RetentionForm({ saved }: { saved: number | null }) {
  const { can } = useWorkspace();
  const [typed, setTyped] = useState(saved?.toString() ?? '');
  const [isAsking, setIsAsking] = useState(false);
  const days = typed === '' ? null : Number(typed);
  const save = useCommand(useTRPC().erasures.setRetention.mutationOptions(), {
    onSuccess() {
      setIsAsking(false);
      toast('The retention period is saved.');
    },
  });
  const erasesMore = days !== null && days < (saved ?? Infinity);
  return (
    <Card>
      <Form onSubmit={() => (erasesMore ? setIsAsking(true) : save.mutate({ days }))}>
        <Input
          type="number"
          min={1}
          step={1}
          label="Days to keep the values of a decision"
          hint="Leave it empty to keep them for ever."
          disabled={!can('manage')}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        {can('manage') && (
          <Button type="submit" disabled={days === saved} busy={save.isPending}>
            Save the period
          </Button>
        )}
      </Form>
      {isAsking && days !== null && (
        <Confirm
          title={`Erase the values of decisions older than ${count(days, 'day')}?`}
          action="Erase them"
          request={save}
          onConfirm={() => save.mutate({ days })}
          onClose={() => setIsAsking(false)}
        >
          This starts now, goes on every day, and cannot be undone. Those decisions can then no
          longer be run again or challenged, and they no longer count in the figures by group.
        </Confirm>
      )}
    </Card>
  );
}
