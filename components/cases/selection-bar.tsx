/** What can be done with the selected cases. */
import { Download, ListPlus, Tag, UserPlus } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { EraseButton } from '@/components/erasure/erase-dialog';
import type { ShownConcept } from '@/components/labelling/labels/answers';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form, Input, Select } from '@/components/ui/field';
import { count, number } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { CaseQuery } from '@/server/workspace/cases/address';
import { may } from '@/server/workspace/core/roles';
import { useIsBlind } from './blindness';
import type { RowSelection } from './use-selection';

interface SelectedProps {
  concept: ShownConcept;
  query: CaseQuery;
  selection: RowSelection;
}

function reportSent(done: string, { sent, skipped }: { sent: number; skipped: number }) {
  const rest = `${count(skipped, 'case has', 'cases have')} no room for another answer, or a reviewer has decided.`;
  toast(`${count(sent, 'case')} ${done}.`, { description: skipped > 0 ? rest : undefined });
}

export function SelectionBar({
  total,
  onExport,
  ...props
}: SelectedProps & { total: number; onExport: () => void }) {
  const { concept, query, selection } = props;
  const { can } = useWorkspace();
  const [dialog, setDialog] = useState<'label' | 'assign'>();
  const isBlind = useIsBlind(concept.id);
  const queue = useCommand(useTRPC().cases.sendToQueue.mutationOptions(), {
    onSuccess(result) {
      reportSent('went to the front of the queue', result);
      selection.clear();
    },
  });
  const close = () => setDialog(undefined);
  return (
    <section
      aria-label="Selected cases"
      className="sticky bottom-3 z-20 flex flex-wrap items-center gap-2 rounded-lg border bg-surface p-2.5 shadow-float"
    >
      <p role="status" className="px-1 font-medium">
        {number(selection.count)} selected
      </p>
      {!selection.isEverything && (
        <Button size="small" tone="ghost" onClick={selection.selectAll}>
          Select all {number(total)} that match
        </Button>
      )}
      <Button size="small" tone="ghost" className="mr-auto" onClick={selection.clear}>
        Clear
      </Button>
      {(can('curate') || (can('contribute') && isBlind === false)) && (
        <Button tone="primary" icon={Tag} onClick={() => setDialog('label')}>
          Label
        </Button>
      )}
      {can('curate') && (
        <>
          <Button icon={UserPlus} onClick={() => setDialog('assign')}>
            Assign
          </Button>
          <Button
            icon={ListPlus}
            busy={queue.isPending}
            onClick={() => queue.mutate({ ...query, ...selection.input })}
          >
            Send to the queue
          </Button>
        </>
      )}
      <Button icon={Download} onClick={onExport}>
        Export
      </Button>
      <EraseButton chosen={{ ...query, ...selection.input }} />
      {dialog === 'label' && <LabelDialog {...props} onClose={close} />}
      {dialog === 'assign' && <AssignDialog {...props} onClose={close} />}
    </section>
  );
}

type DialogProps = SelectedProps & { onClose: () => void };

function LabelDialog({ concept, query, selection, onClose }: DialogProps) {
  const { cases } = useTRPC();
  const [answer, setAnswer] = useState('');
  const [note, setNote] = useState('');
  // The number on the button is the number that is sent, even if the table changes meanwhile.
  const [{ input, count: selected }] = useState(selection);
  const label = useCommand(cases.answerInBulk.mutationOptions(), {
    inlineError: true,
    onSuccess({ answered, disputed }) {
      selection.clear();
      const disputes = `${count(disputed, 'case now needs', 'cases now need')} a reviewer’s decision. `;
      toast(`You answered ${count(answered, 'case')} in bulk.`, {
        description: `${disputed > 0 ? disputes : ''}You can undo it under “Bulk answers”.`,
      });
    },
  });
  const { overlap } = concept.workflow;
  return (
    <Dialog
      title={`Label ${count(selected, 'case')}`}
      lead={`This is your answer to each of them. It is marked as given in bulk, and can be undone as one.${overlap > 1 ? ` A case needs ${overlap} answers to get its label.` : ''}`}
      onClose={onClose}
    >
      <Form onSubmit={() => label.mutate({ ...query, ...input, answer, note })}>
        <Select
          required
          label="Answer"
          value={answer}
          onChange={({ target }) => setAnswer(target.value)}
        >
          <option value="">Choose one</option>
          {concept.answers.map(({ value, name }) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
        <Input
          label="Note"
          hint="Optional. It is kept with each answer."
          maxLength={LIMITS.nameLength}
          value={note}
          onChange={({ target }) => setNote(target.value)}
        />
        <ErrorNote error={label.error} />
        <Actions>
          <Button tone="ghost" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" tone="primary" busy={label.isPending}>
            Label {count(selected, 'case')}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

function AssignDialog({ concept, query, selection, onClose }: DialogProps) {
  const trpc = useTRPC();
  const { people } = useWorkspace();
  const [members, setMembers] = useState<string[]>([]);
  const setWorkflow = useCommand(trpc.concepts.setWorkflow.mutationOptions());
  const assign = useCommand(trpc.cases.assign.mutationOptions(), {
    inlineError: true,
    onSuccess(result) {
      reportSent('assigned', result);
      selection.clear();
    },
  });
  const isShared = concept.workflow.queue === 'shared';
  const able = people.filter(
    ({ id, role, active }) =>
      active && may(role, 'contribute') && !concept.supervisors.includes(id),
  );
  const change = (
    <Button
      size="small"
      busy={setWorkflow.isPending}
      onClick={() => setWorkflow.mutate({ concept: concept.id, queue: 'assigned' })}
    >
      Change to assigned
    </Button>
  );
  return (
    <Dialog
      title={`Assign ${count(selection.count, 'case')}`}
      lead="They are shared out evenly among the people that you tick."
      onClose={onClose}
    >
      {isShared && (
        <Notice tone="warn" action={change}>
          This concept has a shared queue. With an assigned one, people are offered only the cases
          that are assigned to them.
        </Notice>
      )}
      <Form onSubmit={() => assign.mutate({ ...query, ...selection.input, members })}>
        <fieldset className="space-y-2">
          <legend className="sr-only">People</legend>
          {able.map(({ id, name }) => (
            <Choice
              key={id}
              label={name}
              checked={members.includes(id)}
              onChange={({ target }) =>
                setMembers(target.checked ? [...members, id] : members.filter((one) => one !== id))
              }
            />
          ))}
        </fieldset>
        <ErrorNote error={assign.error} />
        <Actions>
          <Button tone="ghost" onClick={onClose}>
            Cancel
          </Button>
          <Button
            type="submit"
            tone="primary"
            disabled={isShared || members.length === 0}
            busy={assign.isPending}
          >
            Assign
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
