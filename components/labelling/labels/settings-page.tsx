'use client';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { BlindnessSetting } from '@/components/cases/blindness';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { Form, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { GuidelinesEditor } from '../guidelines/general-text';
import { useGuidelinesAddress } from '../guidelines/use-guidelines';
import type { ShownConcept } from './answers';
import { Assignments } from './assignments';
import { ClassifyFrame } from './frame';
import { NewConcept } from './new-concept';
import { WorkflowForm } from './workflow-form';

export function SettingsPage() {
  const { can } = useWorkspace();
  return (
    <ClassifyFrame>
      {({ concept, queue }) =>
        can('curate') ? (
          <div className="grid items-start gap-x-10 gap-y-8 lg:grid-cols-2">
            <div className="space-y-8">
              <WorkflowForm concept={concept} />
              {concept.workflow.queue === 'assigned' && <Assignments concept={concept} />}
            </div>
            <div className="space-y-8">
              <Guidelines concept={concept} />
              <Cases concept={concept} open={queue.cases === 0} />
              <BlindnessSetting concept={concept.id} />
              <Supervision concept={concept} />
            </div>
          </div>
        ) : (
          <Empty title="Only an owner or a reviewer can change the set-up" />
        )
      }
    </ClassifyFrame>
  );
}

function Guidelines({ concept }: { concept: ShownConcept }) {
  const classes = (
    <ButtonLink size="small" href={useGuidelinesAddress(concept.id)()}>
      {concept.hasClasses ? 'Change or describe the classes' : 'Describe the answers'}
    </ButtonLink>
  );
  return (
    <Section title="Guidelines" lead="Shown beside every case." actions={classes}>
      <GuidelinesEditor concept={concept.id} saved={concept.guidelines} />
    </Section>
  );
}

function Cases({ concept, open }: { concept: ShownConcept; open: boolean }) {
  const { concepts } = useTRPC();
  const [text, setText] = useState('');
  const [declaring, setDeclaring] = useState(false);
  const addCases = useCommand(concepts.addCases.mutationOptions(), {
    inlineError: true,
    onSuccess() {
      setText('');
      toast('The cases are in the queue.');
    },
  });
  const another = (
    <Button size="small" icon={Plus} onClick={() => setDeclaring(true)}>
      New concept
    </Button>
  );
  return (
    <Section title="Cases" actions={another}>
      <Disclosure open={open} summary="Add cases by writing them">
        <Form onSubmit={() => addCases.mutate({ concept: concept.id, text })}>
          <Textarea
            code
            required
            label="Cases, one to a line"
            placeholder={`${concept.id.replace(/\/\d+$/, '')}(thing)`}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
          <ErrorNote error={addCases.error} />
          <Button type="submit" busy={addCases.isPending}>
            Add the cases
          </Button>
        </Form>
      </Disclosure>
      {declaring && <NewConcept onClose={() => setDeclaring(false)} />}
    </Section>
  );
}

function Supervision({ concept }: { concept: ShownConcept }) {
  const { me } = useWorkspace();
  const [asking, setAsking] = useState(false);
  const supervise = useCommand(useTRPC().concepts.supervise.mutationOptions(), {
    onSuccess: () => setAsking(false),
  });
  if (concept.supervisors.includes(me.id)) {
    return (
      <Section title="Supervising">
        <p className="text-muted">You see every answer, and are offered no cases.</p>
      </Section>
    );
  }
  return (
    <Section
      title="Supervising"
      lead="Like everyone, you see no answers to a case while you may still be asked it."
    >
      <Button onClick={() => setAsking(true)}>Stop classifying and see all answers</Button>
      {asking && (
        <Confirm
          title="Supervise this concept?"
          action="Supervise"
          request={supervise}
          onConfirm={() => supervise.mutate({ concept: concept.id })}
          onClose={() => setAsking(false)}
        >
          You will see every answer, and will never again be offered its cases or questions.
        </Confirm>
      )}
    </Section>
  );
}
