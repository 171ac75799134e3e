import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import type { Outputs } from '@/server/api/root';

interface PromoteAnywayProps {
  proposal: number;
  impact: Outputs['review']['impact'];
}

/** The override for an approved proposal whose rules give up on cases. */
export function PromoteAnyway({ proposal, impact }: PromoteAnywayProps) {
  const { revision, release, overridable } = impact;
  const [asking, setAsking] = useState(false);
  const promote = useCommand(useTRPC().review.promote.mutationOptions(), { inlineError: true });
  return (
    <>
      <Button tone="bad" className="w-full" onClick={() => setAsking(true)}>
        Promote anyway…
      </Button>
      {asking && (
        <Confirm
          title="Release rules that give up?"
          action="Promote anyway"
          request={promote}
          onConfirm={() => promote.mutate({ proposal, revision, release, allowGivingUp: true })}
          onClose={() => setAsking(false)}
        >
          {overridable} Every such case is slow to decide, gets no outcome and goes to a person.
          History will say that you overrode this check.
        </Confirm>
      )}
    </>
  );
}
