import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Choice, Form, Input } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { ShownConcept } from './answers';

type Workflow = ShownConcept['workflow'];

const POLICIES = [
  ['unanimous', 'Unanimous', 'All answers agree. Any other case goes to a reviewer.'],
  [
    'majority',
    'Majority',
    'More than half of the answers agree. Any other case goes to a reviewer.',
  ],
  ['adjudicated', 'Adjudicated', 'A reviewer decides every case, having seen its answers.'],
] as const;

const QUEUES = [
  [
    'shared',
    'A shared queue',
    `Whoever comes takes the next cases. They stay reserved for ${LIMITS.reservationSeconds / 60} minutes.`,
  ],
  ['assigned', 'Named assignment', 'People get only the cases that are assigned to them.'],
] as const;

export function WorkflowForm({ concept }: { concept: ShownConcept }) {
  const [changes, setChanges] = useState<Partial<Workflow>>({});
  const form = { ...concept.workflow, ...changes };
  const change = (more: Partial<Workflow>) => setChanges({ ...changes, ...more });
  const save = useCommand(useTRPC().concepts.setWorkflow.mutationOptions(), {
    inlineError: true,
    onSuccess() {
      setChanges({});
      toast('The workflow is saved.');
    },
  });
  const whole = (field: 'overlap' | 'goldEvery') => ({
    type: 'number',
    required: true,
    value: Number.isNaN(form[field]) ? '' : form[field],
    onChange: ({ target }: { target: HTMLInputElement }) =>
      change({ [field]: target.valueAsNumber }),
  });
  return (
    <Section title="Workflow">
      <Form onSubmit={() => save.mutate({ concept: concept.id, ...changes })}>
        <Input
          label="Answers to each case"
          min={1}
          max={LIMITS.overlap}
          className="[&>input]:w-24"
          hint="From different people. If you raise it, a label stands until a further answer disagrees."
          {...whole('overlap')}
        />
        <fieldset className="space-y-2">
          <legend className="mb-1 font-medium">What settles a label</legend>
          {POLICIES.map(([policy, label, hint]) => (
            <Choice
              key={policy}
              type="radio"
              name="policy"
              {...{ label, hint }}
              checked={form.policy === policy}
              onChange={() => change({ policy })}
            />
          ))}
        </fieldset>
        <fieldset className="space-y-2">
          <legend className="mb-1 font-medium">Who gets which case</legend>
          {QUEUES.map(([queue, label, hint]) => (
            <Choice
              key={queue}
              type="radio"
              name="queue"
              {...{ label, hint }}
              checked={form.queue === queue}
              onChange={() => change({ queue })}
            />
          ))}
        </fieldset>
        <Input
          label="One gold case in every"
          min={0}
          max={1000}
          className="[&>input]:w-24"
          hint="Mixed into each annotator’s queue; 0 for none. Mark gold cases under Adjudicate."
          {...whole('goldEvery')}
        />
        <Choice
          label="Hide names on the adjudication page"
          checked={form.hideNames}
          onChange={({ target }) => change({ hideNames: target.checked })}
        />
        {form.policy !== concept.workflow.policy && (
          <Notice tone="warn">
            The policy also applies to the answers so far. Labels that it does not bear out go to a
            reviewer.
          </Notice>
        )}
        <ErrorNote error={save.error} />
        <Button
          type="submit"
          tone="primary"
          busy={save.isPending}
          disabled={Object.keys(changes).length === 0}
        >
          Save the workflow
        </Button>
      </Form>
    </Section>
  );
}
