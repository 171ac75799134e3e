import { useQuery } from '@tanstack/react-query';
import { Gavel } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice, Form, Input, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { useWorkspace } from '@/components/shell/workspace';
import type { FollowedDecision } from '@/server/workspace/decisions/outcomes/final-outcome';
import { DecisionActions } from './decision-actions';
import { collectValues, FieldGrid, type FieldValues } from './field-grid';
import { collectRows, LinkedRows, type TypedRows } from './linked-rows';
import { Reasoned } from './reasoned';

export type DecisionForm = Outputs['decisions']['form'];

export function CaseForm({
  concept,
  form: { sentence, subjects, fields, otherFields, linked },
}: {
  concept: string;
  form: DecisionForm;
}) {
  const isDescribable = fields.length + linked.length > 0;
  const [ids, setIds] = useState(subjects.map(() => ''));
  const [values, setValues] = useState<FieldValues>(new Map());
  const [facts, setFacts] = useState('');
  const decide = useCommand(useTRPC().decisions.decide.mutationOptions(), { inlineError: true });
  const [rows, setRows] = useState<TypedRows>(new Map());
  const [dryRun, setDryRun] = useState(false);

  const given = { ...collectValues(values), ...collectRows(rows) };
  const named = ids.some((id) => id.trim() !== '');
  const isDescribed = Object.keys(given).length > 0 || (!named && isDescribable);
  const request = {
    concept,
    dryRun,
    cases: [{ id: named ? ids : undefined, values: isDescribed ? given : undefined, facts }],
  };
  // A decision is shown only under the values that it was made on.
  const isCurrent = JSON.stringify(decide.variables) === JSON.stringify(request);
  const decision = isCurrent ? decide.data?.decisions[0] : undefined;
  const submit = () => decide.mutate(request);
  // A table of messages can have a column "Message", whose input must not be taken for the case's id.
  const isColumnName = (name: string) =>
    [...fields, ...otherFields].some(({ label }) => label.toLowerCase() === name.toLowerCase());
  const showLinked = (isConsulted: boolean) => (
    <LinkedRows
      tables={linked.filter((one) => one.isConsulted === isConsulted)}
      typed={rows}
      onChange={setRows}
    />
  );
  return (
    <>
      <Form onSubmit={submit}>
        {/* The sentence says how several ids relate. A case of one thing needs no such help. */}
        {(subjects.length > 1 || !isDescribable) && (
          <p className="text-base">
            <SentenceText sentence={sentence} />?
          </p>
        )}
        <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
          {subjects.map((subject, at) => (
            <Input
              key={at}
              label={isColumnName(subject) ? `${subject} ID` : subject}
              required={!isDescribable}
              hint={
                isDescribable && 'The id of a known case. Leave it empty to describe a new one.'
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
        {showLinked(true)}
        {(otherFields.length > 0 || linked.some(({ isConsulted }) => !isConsulted)) && (
          <Disclosure summary="Fill in the other columns">
            <p className="mb-2 text-muted">
              No rule consults these today. They are logged with the case, so that later rules can
              be tried on it, and so that a person who is asked about it sees them.
            </p>
            <FieldGrid fields={otherFields} values={values} onChange={setValues} />
            {showLinked(false)}
          </Disclosure>
        )}
        <Disclosure summary="Add more in Prolog">
          <Textarea
            code
            label="Facts that this case brings"
            hint="They count for this decision alone."
            value={facts}
            onChange={(event) => setFacts(event.target.value)}
          />
        </Disclosure>
        <ErrorNote error={decide.error} />
        <div className="flex flex-wrap items-center gap-4">
          <Button type="submit" tone="primary" icon={Gavel} busy={decide.isPending}>
            Decide
          </Button>
          <Choice
            label="Only try it, and log nothing"
            checked={dryRun}
            onChange={(event) => setDryRun(event.target.checked)}
          />
        </div>
      </Form>
      <div role="status" aria-label="Decision" className="space-y-3 border-t pt-4 empty:hidden">
        {decision && <Reasoned decided={decision} />}
        {decision &&
          (decision.id === null ? (
            <p className="text-xs text-muted">This was only a try. No decision was logged.</p>
          ) : (
            <LiveActions key={decision.id} made={{ ...decision, id: decision.id }} />
          ))}
      </div>
    </>
  );
}

/** The decision is read again as the log grows, so that a challenge or the team's answer shows. */
function LiveActions({ made }: { made: FollowedDecision }) {
  const { scope } = useWorkspace();
  const { data = made } = useQuery(
    useTRPC().decisions.get.queryOptions({ ...scope, decision: made.id }),
  );
  return <DecisionActions decision={data} />;
}
