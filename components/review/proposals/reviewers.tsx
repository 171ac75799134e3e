import { useQuery } from '@tanstack/react-query';
import { UserPlus } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { may } from '@/server/workspace/core/roles';
import type { ShownProposal } from './types';

const LIST = new Intl.ListFormat('en-GB');

function useCandidates(author: string) {
  return useWorkspace().people.filter(
    ({ id, role, active, simulated }) =>
      active && !simulated && id !== author && may(role, 'review'),
  );
}

interface PickerProps {
  value: readonly string[];
  onChange: (reviewers: string[]) => void;
  /** For a proposal that exists already. The author of a new one is the signed-in member. */
  author?: string;
}

/** Tick boxes for the members who could review a proposal. It shows nothing if there are none. */
export function ReviewerPicker({ value, onChange, author }: PickerProps) {
  const { me } = useWorkspace();
  const candidates = useCandidates(author ?? me.id);
  if (candidates.length === 0) return null;
  return (
    <fieldset>
      <legend className="mb-1 font-medium">Who should review it?</legend>
      <div className="flex flex-wrap gap-x-5 gap-y-2">
        {candidates.map(({ id, name }) => (
          <Choice
            key={id}
            label={name}
            checked={value.includes(id)}
            onChange={({ target }) =>
              onChange(target.checked ? [...value, id] : value.filter((one) => one !== id))
            }
          />
        ))}
      </div>
      {author === undefined && (
        <p className="mt-1 text-xs text-muted">If you tick nobody, every reviewer is told.</p>
      )}
    </fieldset>
  );
}

/** Says whom an open proposal asks, and lets its author or a reviewer change that. */
export function AskedReviewers({ proposal: { id, author } }: { proposal: ShownProposal }) {
  const trpc = useTRPC();
  const { scope, me, can, nameOf } = useWorkspace();
  const asked = useQuery(trpc.reviewers.list.queryOptions({ ...scope, proposal: id })).data;
  const [chosen, setChosen] = useState<string[]>();
  const close = () => setChosen(undefined);
  const ask = useCommand(trpc.reviewers.ask.mutationOptions(), {
    inlineError: true,
    onSuccess: close,
  });
  const hasCandidates = useCandidates(author).length > 0;
  const mayAsk = hasCandidates && (can('review') || (can('contribute') && author === me.id));
  if (!asked || (asked.length === 0 && !mayAsk)) return null;
  return (
    <div className="flex flex-wrap items-center justify-between gap-2 border-b pb-3">
      <p className="min-w-0 flex-1 basis-32 text-muted">
        {asked.length > 0
          ? `Asked to review: ${LIST.format(asked.map(nameOf))}`
          : 'Nobody is asked by name.'}
      </p>
      {mayAsk && (
        <Button size="small" icon={UserPlus} onClick={() => setChosen(asked)}>
          Choose reviewers
        </Button>
      )}
      {chosen && (
        <Dialog
          title="Choose reviewers"
          lead="Those whom you add are told. Any reviewer may still approve the proposal."
          onClose={close}
        >
          <Form onSubmit={() => ask.mutate({ proposal: id, reviewers: chosen })}>
            <ReviewerPicker author={author} value={chosen} onChange={setChosen} />
            <ErrorNote error={ask.error} />
            <Actions>
              <Button type="submit" tone="primary" busy={ask.isPending}>
                Save reviewers
              </Button>
            </Actions>
          </Form>
        </Dialog>
      )}
    </div>
  );
}
