import { keepPreviousData, useMutation } from '@tanstack/react-query';
import { Braces, Pencil, X } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { plainSentence, type Sentence } from '@/server/model/wording/sentence';
import { AddCondition } from './add-condition';
import { ClauseForm } from './clause-form';
import { CoveredCases } from './covered-cases';
import { RuleFigures } from './figures';
import type { Focus } from './types';
import { Untried } from './untried';
import { useFigures } from './use-figures';

type Examined = Outputs['drafts']['examine'];

interface RepairProps {
  focus: Focus;
  /** Puts these rules in its place. */
  onChange: (...rules: string[]) => void;
  actions: ReactNode;
}

export function Repair({ focus, onChange, actions }: RepairProps) {
  const { scope } = useWorkspace();
  const [writing, setWriting] = useState(false);
  const trpc = useTRPC();
  const { query, rest } = useFigures(
    (sample, request) =>
      trpc.drafts.examine.queryOptions(
        { ...scope, ...focus, sample },
        { placeholderData: keepPreviousData, trpc: request },
      ),
    ({ untried }) => untried,
  );
  return (
    <div className="space-y-4">
      <Loaded query={query}>
        {(examined) => (
          <>
            <div inert={query.isPlaceholderData} className="space-y-2 inert:opacity-60">
              <p className="flex flex-wrap items-baseline justify-between gap-2 text-base font-medium">
                <SentenceText sentence={examined.rule.conclusion} />
                <RuleFigures figures={examined.figures} />
              </p>
              <ul aria-label="Conditions" className="divide-y border-l-2 pl-3 empty:hidden">
                {examined.conditions.map((condition, at) => (
                  <Condition
                    key={`${focus.rule} ${at}`}
                    rule={focus.rule}
                    at={at}
                    sentence={examined.rule.conditions[at] ?? []}
                    condition={condition}
                    onChange={onChange}
                  />
                ))}
              </ul>
            </div>
            <AddCondition focus={focus} onAdd={onChange} />
            <div inert={query.isPlaceholderData} className="space-y-4 inert:opacity-60">
              <Untried cases={examined.untried} rest={rest} />
              <CoveredCases
                key={focus.rule}
                focus={focus}
                examined={examined}
                onChange={onChange}
              />
            </div>
          </>
        )}
      </Loaded>
      {writing ? (
        <ClauseForm
          concept={focus.concept}
          initial={focus.rule}
          onCancel={() => setWriting(false)}
          onRead={(rules) => {
            setWriting(false);
            onChange(...rules);
          }}
        />
      ) : (
        <div className="flex flex-wrap gap-1 border-t pt-3">
          <Button tone="ghost" size="small" icon={Braces} onClick={() => setWriting(true)}>
            Edit as Prolog
          </Button>
          {actions}
        </div>
      )}
    </div>
  );
}

interface ConditionProps {
  rule: string;
  at: number;
  sentence: Sentence;
  condition: Examined['conditions'][number];
  onChange: (rule: string) => void;
}

function Condition({
  rule,
  at,
  sentence,
  condition: { constants, choices, without },
  onChange,
}: ConditionProps) {
  const [editing, setEditing] = useState(false);
  const text = plainSentence(sentence);
  return (
    <li className="flex flex-wrap items-center gap-x-2 gap-y-1 py-1.5">
      <span className="w-7 self-start text-right text-muted">{at === 0 ? 'if' : 'and'}</span>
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
        className={constants.length === 0 ? 'invisible' : ''}
        aria-label={`Change a value in: ${text}`}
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
      {editing &&
        constants.map((value, constant) => (
          <Value
            key={constant}
            place={{ rule, condition: at, constant }}
            initial={value}
            choices={choices}
            onChange={onChange}
          />
        ))}
    </li>
  );
}

function Value({
  place,
  initial,
  choices,
  onChange,
}: {
  place: { rule: string; condition: number; constant: number };
  initial: string;
  choices: readonly string[];
  onChange: (rule: string) => void;
}) {
  const list = useId();
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const [value, setValue] = useState(initial);
  const set = useMutation({
    mutationFn: () => client.drafts.withValue.query({ ...scope, ...place, value }),
    onSuccess: (rule) => onChange(rule),
  });
  return (
    <Form className="flex basis-full flex-wrap items-end gap-2 pl-8" onSubmit={() => set.mutate()}>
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
