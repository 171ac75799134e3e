'use client';
import clsx from 'clsx';
import { Sparkles } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useUsesProlog } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card, Rows } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice, Form, Input, Select } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import type { StartChoice } from '@/server/workspace/review/proposals/starting-points';
import { SettingControl, settingsFrom, type Entries } from './setting-control';
import { StartFrom } from './start-from';
import type { MethodAdvice } from './types';
import { useWishes } from './use-wishes';
import { WishesFields } from './wishes-fields';

interface MethodFormProps {
  concept: string;
  methods: readonly MethodAdvice[];
  /** The method that the link named. */
  asked: string | null;
}

export function MethodForm({ concept, methods, asked }: MethodFormProps) {
  const { path, can } = useWorkspace();
  const router = useRouter();
  const [name, choose] = useState(asked);
  const [entered, setEntered] = useState<ReadonlyMap<string, Entries>>(new Map());
  const [folds, setFolds] = useState(5);
  const [seed, setSeed] = useState('1');
  const [startFrom, setStartFrom] = useState<StartChoice>('in-force');
  const start = useCommand(useTRPC().learning.start.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ id }) => router.push(path(`/inquiries/${id}`)),
  });

  const wishes = useWishes(concept);

  const possible = methods.filter(({ fit }) => fit !== 'impossible');
  const chosen = possible.find(({ method }) => method === name) ?? possible[0];
  if (!chosen) {
    return (
      <Notice tone="warn" title="These labels are not enough to learn from">
        {methods[0]?.reason} Classify some more.
      </Notice>
    );
  }
  const { method, settings } = chosen;
  const entries = entered.get(method) ?? new Map<string, string | boolean>();
  const choices = (shown: readonly MethodAdvice[]) => (
    <Rows>
      {shown.map((advice) => (
        <MethodChoice
          key={advice.method}
          advice={advice}
          checked={advice === chosen}
          onChoose={() => choose(advice.method)}
        />
      ))}
    </Rows>
  );

  return (
    <Form
      onSubmit={() =>
        wishes.saveThen(() =>
          start.mutate({
            concept,
            method,
            folds,
            ...(chosen.revisesPolicy && { startFrom }),
            seed: Number(seed),
            settings: settingsFrom(settings, entries),
          }),
        )
      }
    >
      <fieldset className="min-w-0 space-y-3">
        <legend className="mb-1 font-medium">Method</legend>
        {choices(methods.slice(0, 1))}
        <Disclosure summary="Other methods" open={asked !== null && asked !== methods[0]?.method}>
          {choices(methods.slice(1))}
        </Disclosure>
      </fieldset>
      <StartFrom concept={concept} method={chosen} value={startFrom} onChange={setStartFrom} />
      <WishesFields concept={concept} wishes={wishes} />
      <Disclosure summary={`Settings for “${chosen.title}”`}>
        <Card className="grid gap-x-8 gap-y-4 sm:grid-cols-2">
          {settings.map((field) => (
            <SettingControl
              key={`${method} ${field.name}`}
              field={field}
              entry={entries.get(field.name)}
              onChange={(entry) =>
                setEntered(new Map(entered).set(method, new Map(entries).set(field.name, entry)))
              }
            />
          ))}
          <Select
            label="Check on unseen cases"
            hint="Each round learns again with some cases held back, and is tested on those."
            value={folds}
            onChange={(event) => setFolds(Number(event.target.value))}
          >
            <option value={5}>5 rounds</option>
            <option value={10}>10 rounds</option>
            <option value={0}>Do not check</option>
          </Select>
          <Input
            label="Seed"
            hint="The same cases, settings and seed always give the same rules and figures."
            type="number"
            required
            min={0}
            max={2 ** 31 - 1}
            value={seed}
            onChange={(event) => setSeed(event.target.value)}
          />
        </Card>
      </Disclosure>
      <ErrorNote error={wishes.request.error ?? start.error} />
      {can('contribute') && (
        <Button
          type="submit"
          tone="primary"
          icon={Sparkles}
          busy={wishes.request.isPending || start.isPending || start.isSuccess}
        >
          Learn rules
        </Button>
      )}
    </Form>
  );
}

function MethodChoice({
  advice,
  checked,
  onChoose,
}: {
  advice: MethodAdvice;
  checked: boolean;
  onChoose: () => void;
}) {
  const { method, title, summary, fit, reason } = advice;
  // People who work in Prolog know the methods by the names that the command and the papers use.
  const usesProlog = useUsesProlog();
  return (
    <li className={clsx(checked && 'bg-accent-soft/40')}>
      <Choice
        type="radio"
        name="method"
        className="px-4 py-3"
        checked={checked}
        disabled={fit === 'impossible'}
        onChange={onChoose}
        label={
          <>
            <span className="flex flex-wrap items-center gap-2 font-medium">
              {title} {usesProlog && <Badge>{method}</Badge>}
              {fit === 'recommended' && <Badge tone="good">Recommended</Badge>}
            </span>
            <span className="block text-muted">{fit === 'recommended' ? reason : summary}</span>
            {fit !== 'recommended' && reason && (
              <span className="block text-xs text-warn">{reason}</span>
            )}
          </>
        }
      />
    </li>
  );
}
