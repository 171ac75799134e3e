import { Gavel } from 'lucide-react';
import { useId, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice, Form, Input, Textarea } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { DecisionActions } from './decision-actions';
import { Reasoned } from './reasoned';

export type DecisionForm = Outputs['decisions']['form'];
type Field = DecisionForm['fields'][number];

export function CaseForm({
  concept,
  form: { sentence, subjects, fields, otherFields },
}: {
  concept: string;
  form: DecisionForm;
}) {
  const [ids, setIds] = useState(subjects.map(() => ''));
  const [values, setValues] = useState<ReadonlyMap<string, readonly string[]>>(new Map());
  const [facts, setFacts] = useState('');
  const decide = useCommand(useTRPC().decisions.decide.mutationOptions(), { inlineError: true });
  const decision = decide.data?.decisions[0];

  function submit() {
    const given = [...values].filter(([, parts]) => parts.some((part) => part !== ''));
    const named = ids.some((id) => id.trim() !== '');
    const own =
      given.length > 0 || (!named && fields.length > 0)
        ? Object.fromEntries(given.map(([name, parts]) => [name, [...parts]]))
        : undefined;
    decide.mutate({ concept, cases: [{ id: named ? ids : undefined, values: own, facts }] });
  }
  const renderField = (field: Field) => (
    <FieldInputs
      key={field.name}
      field={field}
      parts={values.get(field.name)}
      onChange={(parts) => setValues(new Map(values).set(field.name, parts))}
    />
  );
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
            {[true, false].map((hasValues) => (
              <div
                key={String(hasValues)}
                className="grid gap-3 empty:hidden sm:grid-cols-2 lg:grid-cols-3"
              >
                {fields.filter(({ slots }) => slots.length > 0 === hasValues).map(renderField)}
              </div>
            ))}
          </fieldset>
        )}
        {otherFields.length > 0 && (
          <Disclosure summary="Fill in the other columns">
            <p className="mb-2 text-muted">
              No rule consults these today. If this decision is challenged, rules are learned from
              its case only when they are filled in.
            </p>
            <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
              {otherFields.map(renderField)}
            </div>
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

function FieldInputs({
  field: { label: words, slots },
  parts = slots.map(() => ''),
  onChange,
}: {
  field: Field;
  parts?: readonly string[];
  onChange: (parts: string[]) => void;
}) {
  const list = useId();
  const label = capitalised(words);
  if (slots.length === 0)
    return (
      <Choice
        label={label}
        checked={parts[0] === 'yes'}
        onChange={(event) => onChange([event.target.checked ? 'yes' : ''])}
      />
    );
  return slots.map((slot, at) => (
    <div key={at}>
      <Input
        label={slots.length === 1 ? label : `${label}: ${slot.name.toLowerCase()}`}
        type={slot.kind === 'date' && !slot.hasTimes ? 'date' : 'text'}
        placeholder={slot.hasTimes ? '2025-03-31 14:30' : undefined}
        hint={slot.unit && `In ${slot.unit}`}
        inputMode={slot.kind === 'number' ? 'decimal' : undefined}
        list={`${list}${at}`}
        required={parts.some((part) => part !== '')}
        value={parts[at] ?? ''}
        onChange={(event) => onChange(parts.with(at, event.target.value))}
      />
      <datalist id={`${list}${at}`}>
        {slot.choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
    </div>
  ));
}
