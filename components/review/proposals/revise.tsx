import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Form, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { Draft } from './draft';
import type { ShownProposal } from './types';

export function Revise({ proposal, onDone }: { proposal: ShownProposal; onDone: () => void }) {
  // The revision that the editing began from, so that a colleague's edit meanwhile is not overwritten.
  const [started] = useState(proposal);
  const [change, setChange] = useState(started.change);
  const [reason, setReason] = useState('');
  const revise = useCommand(useTRPC().review.revise.mutationOptions(), {
    inlineError: true,
    onSuccess: onDone,
  });
  return (
    <Draft concept={proposal.concept} change={change} onChange={setChange}>
      <Form
        className="space-y-3"
        onSubmit={() =>
          revise.mutate({ proposal: started.id, revision: started.revision, change, reason })
        }
      >
        <Textarea
          label="What you changed, and why"
          hint="Saving makes a new revision, and voids the approvals so far."
          maxLength={LIMITS.noteLength}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
        <ErrorNote error={revise.error} />
        <div className="flex gap-2">
          <Button
            type="submit"
            tone="primary"
            className="flex-1"
            disabled={JSON.stringify(change) === JSON.stringify(started.change)}
            busy={revise.isPending}
          >
            Save revision
          </Button>
          <Button onClick={onDone}>Cancel</Button>
        </div>
      </Form>
    </Draft>
  );
}
