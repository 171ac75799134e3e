import { useQuery } from '@tanstack/react-query';
import { FlaskConical, ThumbsDown } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { outcomeName } from '@/components/review/releases/outcome';
import { MentionField } from '@/components/notices/mention-field';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import type { RecordedDecision } from '@/server/workspace/decisions/deciding/decisions';
import { bringsNewFacts } from '@/server/workspace/decisions/deciding/brings-new-facts';
import type { FollowedDecision } from '@/server/workspace/decisions/outcomes/final-outcome';
import { collectValues, FieldGrid, type FieldValues } from './field-grid';
import { FollowUp } from './follow-up';

export function DecisionActions({ decision }: { decision: FollowedDecision }) {
  const { can } = useWorkspace();
  const [dialog, setDialog] = useState<'challenge' | 'test'>();
  const close = () => setDialog(undefined);
  const isOpen = can('contribute') && !decision.challenge && decision.finalOutcome !== null;
  const needsReviewer = bringsNewFacts(decision) && !can('curate');
  return (
    <>
      <FollowUp decision={decision} />
      <div className="flex flex-wrap items-center gap-2 empty:hidden">
        {isOpen && (
          <Button
            size="small"
            icon={ThumbsDown}
            disabled={needsReviewer}
            onClick={() => setDialog('challenge')}
          >
            This is wrong
          </Button>
        )}
        {isOpen && needsReviewer && (
          <p className="text-xs text-muted">
            Only a reviewer can challenge this decision, because its case’s values would be added to
            the workspace’s data.
          </p>
        )}
        {can('review') && (
          <Button size="small" icon={FlaskConical} onClick={() => setDialog('test')}>
            Save as a test
          </Button>
        )}
      </div>
      {dialog === 'challenge' && <Challenge decision={decision} onClose={close} />}
      {dialog === 'test' && <SaveTest decision={decision} onClose={close} />}
    </>
  );
}

function Challenge({ decision, onClose }: { decision: RecordedDecision; onClose: () => void }) {
  const trpc = useTRPC();
  const { scope, can } = useWorkspace();
  const [note, setNote] = useState('');
  const [values, setValues] = useState<FieldValues>(new Map());
  const { data: open = [] } = useQuery(
    trpc.decisions.challengeForm.queryOptions(
      { ...scope, decision: decision.id },
      { enabled: bringsNewFacts(decision) && can('curate') },
    ),
  );
  const challenge = useCommand(trpc.decisions.challenge.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });
  const lead = `The case goes to the queue or, if it has a label already, to a reviewer.${bringsNewFacts(decision) ? ' Its values are added to the workspace’s data.' : ''}`;
  return (
    <Dialog title="This is wrong" lead={lead} onClose={onClose}>
      <Form
        onSubmit={() =>
          challenge.mutate({ decision: decision.id, note, values: collectValues(values) })
        }
      >
        <MentionField label="What is wrong with it" value={note} isOnCase onChange={setNote} />
        {open.length > 0 && (
          <fieldset>
            <legend className="mb-2 text-muted">
              The case was decided without these columns. Fill them in so that new rules can be
              learned from it.
            </legend>
            <FieldGrid fields={open} values={values} onChange={setValues} />
          </fieldset>
        )}
        <ErrorNote error={challenge.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={challenge.isPending}>
            Send it to the team
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

function SaveTest({
  decision: { concept, case: text, facts, outcome },
  onClose,
}: {
  decision: RecordedDecision;
  onClose: () => void;
}) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const known = useQuery(trpc.concepts.get.queryOptions({ ...scope, concept })).data;
  const classes = known ? [...known.answers, ...known.retired].map(({ value }) => value) : [];
  const [chosen, setChosen] = useState(outcome);
  const [note, setNote] = useState('');
  // The release may have given the class by an earlier name.
  const named = known?.formerNames.find(({ value }) => value === chosen)?.now ?? chosen;
  const expected = classes.includes(named) ? named : (classes[0] ?? '');
  const save = useCommand(trpc.rules.saveTest.mutationOptions(), {
    inlineError: true,
    onSuccess() {
      toast.success('Saved as a test.');
      onClose();
    },
  });
  return (
    <Dialog
      title="Save as a test"
      lead="No proposal that breaks a test can be promoted."
      onClose={onClose}
    >
      <Form onSubmit={() => save.mutate({ concept, case: text, facts, expected, note })}>
        <Select
          label="It must come out as"
          value={expected}
          onChange={(event) => setChosen(event.target.value)}
        >
          {classes.map((name) => (
            <option key={name} value={name}>
              {outcomeName(name)}
            </option>
          ))}
        </Select>
        <MentionField label="Why it matters" value={note} isOnCase onChange={setNote} />
        <ErrorNote error={save.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={save.isPending}>
            Save test
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
