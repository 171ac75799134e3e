import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import { Form, Textarea } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { RuleChange } from '@/server/workspace/review/proposals/events';
import { Draft } from './draft';
import type { ShownProposal } from './types';

export interface UnsavedRevision {
  /** The revision that the editing began from, so that a colleague's edit meanwhile is not overwritten. */
  readonly revision: number;
  /** Absent until the rules have been edited. */
  readonly change?: RuleChange;
  readonly reason: string;
}

interface ReviseProps {
  proposal: ShownProposal;
  unsaved: UnsavedRevision;
  /** Given nothing, the editing ends. */
  onChange: (unsaved: UnsavedRevision | undefined) => void;
}

export function Revise({ proposal, unsaved, onChange }: ReviseProps) {
  const { revision, reason } = unsaved;
  const [isCancelling, setCancelling] = useState(false);
  const finish = () => onChange(undefined);
  const revise = useCommand(useTRPC().review.revise.mutationOptions(), {
    inlineError: true,
    onSuccess: finish,
  });
  const overtake = (
    <Button size="small" onClick={() => onChange({ ...unsaved, revision: proposal.revision })}>
      Let mine replace it
    </Button>
  );
  return (
    <>
      {revision !== proposal.revision && !revise.isPending && !revise.isSuccess && (
        <Notice
          tone="warn"
          title={`Revision ${proposal.revision} was made while you were editing`}
          action={overtake}
        >
          This table does not hold its changes. Cancel to see them.
        </Notice>
      )}
      <Draft
        concept={proposal.concept}
        change={unsaved.change ?? proposal.change}
        onChange={(change) => onChange({ ...unsaved, change })}
      >
        {(change) => (
          <Form
            className="space-y-3"
            onSubmit={() => revise.mutate({ proposal: proposal.id, revision, change, reason })}
          >
            <Textarea
              label="What you changed, and why"
              hint="Saving makes a new revision, and voids the approvals so far."
              maxLength={LIMITS.noteLength}
              value={reason}
              onChange={(event) => onChange({ ...unsaved, reason: event.target.value })}
            />
            <ErrorNote error={revise.error} />
            <div className="flex gap-2">
              <Button
                type="submit"
                tone="primary"
                className="flex-1"
                disabled={!unsaved.change && !proposal.conflict}
                busy={revise.isPending}
              >
                Save revision
              </Button>
              <Button onClick={() => (unsaved.change ? setCancelling(true) : finish())}>
                Cancel
              </Button>
            </div>
          </Form>
        )}
      </Draft>
      {isCancelling && (
        <Confirm
          title="Discard your edits?"
          action="Discard them"
          onConfirm={finish}
          onClose={() => setCancelling(false)}
        >
          The proposal stays as it is.
        </Confirm>
      )}
    </>
  );
}
