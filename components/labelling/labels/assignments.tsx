import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Choice, Form, Input } from '@/components/ui/field';
import { number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { LIMITS } from '@/server/limits';
import type { ShownConcept } from './answers';

export function Assignments({ concept: { id: concept } }: { concept: ShownConcept }) {
  const { scope, nameOf } = useWorkspace();
  const trpc = useTRPC();
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const [count, setCount] = useState('100');
  const query = useQuery(trpc.labels.agreement.queryOptions({ ...scope, concept, inquiry: null }));
  const unassign = useCommand(trpc.concepts.unassign.mutationOptions());
  const assign = useCommand(trpc.concepts.assign.mutationOptions(), {
    onSuccess: ({ position }) =>
      toast(position === null ? 'No case has a place left for them.' : 'The cases are assigned.'),
  });
  const toggle = (member: string) =>
    setChosen(
      chosen.includes(member) ? chosen.filter((one) => one !== member) : [...chosen, member],
    );
  return (
    <Section
      title="Assignment"
      lead="The free places of each case are shared out evenly among those you tick."
    >
      <Loaded query={query}>
        {({ members }) => (
          <Rows>
            {members.map(({ member, classifies, assigned }) => (
              <Row key={member} className="flex flex-wrap items-center gap-3">
                <Choice
                  label={nameOf(member)}
                  className="flex-1"
                  disabled={!classifies}
                  checked={chosen.includes(member)}
                  onChange={() => toggle(member)}
                />
                <span className="text-xs text-muted">{number(assigned)} waiting</span>
                {assigned > 0 && (
                  <Button size="small" onClick={() => unassign.mutate({ concept, member })}>
                    Take back
                  </Button>
                )}
              </Row>
            ))}
          </Rows>
        )}
      </Loaded>
      <Form
        className="flex items-end gap-2"
        onSubmit={() => assign.mutate({ concept, members: [...chosen], count: Number(count) })}
      >
        <Input
          label="Cases"
          type="number"
          required
          min={1}
          max={LIMITS.casesAtOnce}
          className="w-28"
          value={count}
          onChange={({ target }) => setCount(target.value)}
        />
        <Button type="submit" busy={assign.isPending} disabled={chosen.length === 0}>
          Assign
        </Button>
      </Form>
    </Section>
  );
}
