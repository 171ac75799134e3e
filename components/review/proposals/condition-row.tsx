import { useMutation } from '@tanstack/react-query';
import { Pencil, X } from 'lucide-react';
import { useId, useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { plainSentence, type Sentence } from '@/server/model/wording/sentence';
import { RuleFigures } from './figures';
import { collectValues, TestSelect, type EditedTest, ValueFields } from './test-fields';

type Examined = Outputs['drafts']['examine']['conditions'][number];

/** A rule, and the position of one of its conditions. */
interface Place {
  rule: string;
  condition: number;
}

interface ConditionRowProps {
  place: Place;
  sentence: Sentence;
  examined: Examined;
  /** A condition that has a cell in the table is changed there. */
  hasCell: boolean;
  onChange: (rule: string) => void;
}

/** One condition of the rule that is being edited, with the buttons that change it and drop it. */
export function ConditionRow({ place, sentence, examined, hasCell, onChange }: ConditionRowProps) {
  const { constants, choices, test, without } = examined;
  const [editing, setEditing] = useState(false);
  const text = plainSentence(sentence);
  // The test's own values come first among the constants, and its form has them.
  const inTest = test?.values.length ?? 0;
  return (
    <li className="flex flex-wrap items-center gap-x-2 gap-y-1 py-1.5">
      <span className="w-7 self-start text-right text-muted">
        {place.condition === 0 ? 'if' : 'and'}
      </span>
      <span className="min-w-0 flex-1">
        <SentenceText sentence={sentence} />
        <span className="block text-xs text-muted">
          Without it: <RuleFigures figures={without.figures} />
        </span>
      </span>
      <Button
        tone="ghost"
        size="small"
        icon={Pencil}
        className={!hasCell && (test || constants.length > 0) ? '' : 'invisible'}
        aria-label={`Change the condition: ${text}`}
        aria-expanded={editing}
        onClick={() => setEditing(!editing)}
      />
      <Button
        tone="ghost"
        size="small"
        icon={X}
        aria-label={`Drop the condition: ${text}`}
        onClick={() => onChange(without.rule)}
      />
      {editing && test && <TestForm place={place} initial={test} onChange={onChange} />}
      {editing &&
        constants
          .slice(inTest)
          .map((value, at) => (
            <ValueForm
              key={at}
              place={{ ...place, constant: inTest + at }}
              initial={value}
              choices={test ? [] : choices}
              onChange={onChange}
            />
          ))}
    </li>
  );
}

interface TestFormProps {
  place: Place;
  initial: NonNullable<Examined['test']>;
  onChange: (rule: string) => void;
}

function TestForm({ place, initial, onChange }: TestFormProps) {
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const [typed, setTyped] = useState<EditedTest>(initial);
  const set = useMutation({
    mutationFn: () => {
      const values = collectValues(typed) ?? [];
      return client.drafts.withTest.query({ ...scope, ...place, test: typed.test, values });
    },
    onSuccess: (rule) => onChange(rule),
  });
  return (
    <Form className="basis-full space-y-2 py-1 pl-9" onSubmit={() => set.mutate()}>
      <div className="grid gap-3 sm:grid-cols-[minmax(0,1fr)_minmax(0,2fr)]">
        <TestSelect
          tests={initial.tests}
          type={initial.type}
          value={typed.test}
          hint={initial.peer ? `It is compared with ${initial.peer}.` : undefined}
          onChange={(test) => setTyped({ ...typed, test })}
        />
        {!initial.peer && (
          <ValueFields
            column={initial}
            typed={typed}
            onChange={(values) => setTyped({ ...typed, values })}
          />
        )}
      </div>
      <Button type="submit" busy={set.isPending}>
        Set
      </Button>
      <ErrorNote error={set.error} />
    </Form>
  );
}

interface ValueFormProps {
  place: Place & { constant: number };
  initial: string;
  choices: readonly string[];
  onChange: (rule: string) => void;
}

function ValueForm({ place, initial, choices, onChange }: ValueFormProps) {
  const list = useId();
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const [value, setValue] = useState(initial);
  const set = useMutation({
    mutationFn: () => client.drafts.withValue.query({ ...scope, ...place, value }),
    onSuccess: (rule) => onChange(rule),
  });
  return (
    <Form className="flex basis-full flex-wrap items-end gap-2 pl-9" onSubmit={() => set.mutate()}>
      <Input
        required
        label={`Instead of ${initial}`}
        className="w-48"
        value={value}
        list={list}
        onChange={(event) => setValue(event.target.value)}
      />
      <datalist id={list}>
        {choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
      <Button type="submit" busy={set.isPending}>
        Set
      </Button>
      <ErrorNote error={set.error} />
    </Form>
  );
}
