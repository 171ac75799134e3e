import { Gavel } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Form, Input, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { DecisionActions } from './decision-actions';
import { collectValues, FieldGrid, type FieldValues } from './field-grid';
import { Reasoned } from './reasoned';

export type DecisionForm = Outputs['decisions']['form'];

export function CaseForm({
  concept,
  form: { sentence, subjects, fields, otherFields },
}: {
  concept: string;
  form: DecisionForm;
}) {
  const [ids, setIds] = useState(subjects.map(() => ''));
  const [values, setValues] = useState<FieldValues>(new Map());
  const [facts, setFacts] = useState('');
  const decide = useCommand(useTRPC().decisions.decide.mutationOptions(), { inlineError: true });
  const decision = decide.data?.decisions[0];

  function submit() {
    const given = collectValues(values);
    const named = ids.some((id) => id.trim() !== '');
    const own = given ?? (!named && fields.length > 0 ? {} : undefined);
    decide.mutate({ concept, cases: [{ id: named ? ids : undefined, values: own, facts }] });
  }
  return (
    <>
      <Form onSubmit={submit}>
        <p className="text-base">
          <SentenceText sentence={sentence} />?
        </p>
        <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
          {subjects.map((subject, at) => (
            <Input
              key={at}
              label={subject}
              required={fields.length === 0}
              hint={
                fields.length > 0 &&
                'One that the workspace knows, or leave it empty and describe a new one.'
              }
              value={ids[at] ?? ''}
              onChange={(event) => setIds(ids.with(at, event.target.value))}
            />
          ))}
        </div>
        {fields.length > 0 && (
          <fieldset className="space-y-3">
            <legend className="mb-2 text-muted">
              What the rules consult about a new case. Leave out what is unknown.
            </legend>
            <FieldGrid fields={fields} values={values} onChange={setValues} />
          </fieldset>
        )}
        {otherFields.length > 0 && (
          <Disclosure summary="Fill in the other columns">
            <p className="mb-2 text-muted">
              No rule consults these today. They are logged with the case, so that later rules can
              be tried on it.
            </p>
            <FieldGrid fields={otherFields} values={values} onChange={setValues} />
          </Disclosure>
        )}
        <Disclosure summary="Add facts in Prolog">
          <Textarea
            code
            label="Facts that this case brings"
            hint="They count for this decision alone."
            value={facts}
            onChange={(event) => setFacts(event.target.value)}
          />
        </Disclosure>
        <ErrorNote error={decide.error} />
        <Button type="submit" tone="primary" icon={Gavel} busy={decide.isPending}>
          Decide
        </Button>
      </Form>
      <div role="status" aria-label="Decision" className="space-y-3 border-t pt-4 empty:hidden">
        {decision && <Reasoned decided={decision} />}
        {decision && <DecisionActions key={decision.id} decision={decision} />}
      </div>
    </>
  );
}
