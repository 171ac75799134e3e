import { useMutation, useQuery } from '@tanstack/react-query';
import { Fragment, useId, useState } from 'react';
import { useKnowledgeVersion } from '@/components/data/knowledge/use-version';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Outputs } from '@/server/api/root';
import { useAsk } from './use-ask';

type Predicate = Pick<
  Outputs['knowledge']['predicates']['items'][number],
  'predicate' | 'template' | 'sentence' | 'rules'
>;

interface BlankProps {
  predicate: string;
  index: number;
  name: string;
  value: string;
  onChange: (value: string) => void;
}

/** One argument, which offers the values that the facts have for it. */
function Blank({ predicate, index, name, value, onChange }: BlankProps) {
  const list = useId();
  const { scope, options } = useKnowledgeVersion();
  const [visited, setVisited] = useState(false);
  const typed = useDebounced(value.trim(), 150);
  const offered = useQuery(
    useTRPC().queries.completeValue.queryOptions(
      { ...scope, predicate, index, typed },
      { ...options, enabled: options.enabled && visited },
    ),
  );
  return (
    <>
      <input
        aria-label={name}
        placeholder={name}
        list={list}
        value={value}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        size={Math.max(12, value.length + 2)}
        onFocus={() => setVisited(true)}
        onChange={({ target }) => onChange(target.value)}
        className="min-h-10 max-w-full rounded-md border border-line-strong bg-surface px-2.5 font-semibold -outline-offset-1 placeholder:font-normal"
      />
      <datalist id={list}>
        {offered.data?.map((label) => (
          <option key={label} value={label} />
        ))}
      </datalist>
    </>
  );
}

/** A query as a sentence with blanks to fill in. */
export function SentenceQuery({
  predicates,
  initial,
}: {
  predicates: readonly Predicate[];
  initial?: string | null;
}) {
  const { id: workspace } = useWorkspace();
  const client = useTRPCClient();
  const [chosen, setChosen] = useState<string>();
  const [values, setValues] = useState<ReadonlyMap<string, string>>(new Map());
  const { predicate, template, sentence } =
    predicates.find((one) => one.predicate === (chosen ?? initial)) ?? predicates[0]!;
  const ask = useAsk({ inlineError: true });
  const send = useMutation({
    async mutationFn() {
      const filled = template.variables.map((name) => values.get(name) ?? '');
      return ask.mutateAsync({
        goal: await client.queries.build.query({ workspace, predicate, values: filled }),
      });
    },
  });
  const groups = [
    ['Follows from rules', predicates.filter(({ rules }) => rules > 0)],
    ['Stated as facts', predicates.filter(({ rules }) => rules === 0)],
  ] as const;

  return (
    <Form onSubmit={() => send.mutate()}>
      <Select
        label="Ask about"
        className="max-w-md"
        value={predicate}
        onChange={({ target }) => {
          setChosen(target.value);
          send.reset();
        }}
      >
        {groups.map(
          ([label, group]) =>
            group.length > 0 && (
              <optgroup key={label} label={label}>
                {group.map((one) => (
                  <option key={one.predicate} value={one.predicate}>
                    {one.template.text}
                  </option>
                ))}
              </optgroup>
            ),
        )}
      </Select>
      <div key={predicate} className="flex flex-wrap items-center gap-2 text-base">
        {sentence.map(({ kind, text }, at) => (
          <Fragment key={at}>
            {kind === 'variable' ? (
              <Blank
                predicate={predicate}
                index={template.variables.indexOf(text)}
                name={text}
                value={values.get(text) ?? ''}
                onChange={(value) => setValues(new Map(values).set(text, value))}
              />
            ) : (
              <span>{text}</span>
            )}
          </Fragment>
        ))}
        <Button
          type="submit"
          tone="primary"
          className="ml-auto min-h-10 px-5 text-sm"
          busy={send.isPending}
        >
          Ask
        </Button>
      </div>
      {template.variables.length > 0 && (
        <p className="text-xs text-muted">Leave a blank empty to find everything that fits it.</p>
      )}
      <ErrorNote error={send.error} />
    </Form>
  );
}
