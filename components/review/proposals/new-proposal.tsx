'use client';
import { useQuery } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Form, Input, Textarea } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import type { RuleChange } from '@/server/workspace/review/proposals/events';
import { Draft } from './draft';
import { ImportDmn } from './import-dmn';

type InForce = Outputs['rules']['base']['concepts'][number]['rules'];

export function NewProposal() {
  const { scope, path } = useWorkspace();
  const asked = useSearchParams();
  const concept = asked.get('concept');
  const base = useQuery(useTRPC().rules.base.queryOptions(scope));
  return (
    <Page
      wide={concept !== null}
      back={{ href: path('/review'), label: 'Review' }}
      title={concept ? `Propose a change to “${conceptName(concept)}”` : 'Write a proposal'}
      lead={
        concept
          ? 'It takes the same path as a learned rule: impact, checks and review.'
          : 'Which concept is it about?'
      }
    >
      {concept === null ? (
        <Concepts />
      ) : (
        <Loaded query={base}>
          {({ concepts }) => (
            <Writing
              key={concept}
              concept={concept}
              start={startOf(asked, concepts.find((one) => one.concept === concept)?.rules ?? [])}
            />
          )}
        </Loaded>
      )}
    </Page>
  );
}

/** The address may ask to begin with a rule added, edited or retired, or with a new order. */
function startOf(asked: URLSearchParams, rules: InForce): { title: string; change: RuleChange } {
  if (asked.has('reorder'))
    return {
      title: 'Reorder the rules',
      change: { kind: 'reorder', order: rules.map(({ id }) => id) },
    };
  const named = rules.find(({ id }) => String(id) === (asked.get('edit') ?? asked.get('retire')));
  if (!named) return { title: '', change: { kind: 'edit', add: asked.getAll('add'), retire: [] } };
  const add = asked.has('edit') ? [named.rule.clause] : [];
  return {
    title: `${asked.has('edit') ? 'Edit' : 'Retire'} rule ${named.id}`,
    change: { kind: 'edit', add, retire: [named.id] },
  };
}

function Concepts() {
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().rules.concepts.queryOptions(scope));
  return (
    <Loaded query={query}>
      {(concepts) =>
        concepts.length === 0 ? (
          <Empty
            title="There are no concepts yet"
            action={<ButtonLink href={path('/classify')}>Set one up</ButtonLink>}
          >
            A concept is something that the team wants rules for.
          </Empty>
        ) : (
          <Rows>
            {concepts.map(({ id }) => (
              <LinkRow key={id} href={path(`/review/new?concept=${encodeURIComponent(id)}`)}>
                {capitalised(conceptName(id))}
              </LinkRow>
            ))}
          </Rows>
        )
      }
    </Loaded>
  );
}

function Writing({
  concept,
  start,
}: {
  concept: string;
  start: { title: string; change: RuleChange };
}) {
  const router = useRouter();
  const { path } = useWorkspace();
  const [change, setChange] = useState(start.change);
  const [title, setTitle] = useState(start.title);
  // An import starts the editor afresh, since its rule in focus and its undo belong to the earlier draft.
  const [imports, setImports] = useState(0);
  const [description, setDescription] = useState('');
  const propose = useCommand(useTRPC().review.propose.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });
  return (
    <div className="space-y-6">
      <ImportDmn
        concept={concept}
        onImport={(draft) => {
          setChange(draft.change);
          setImports(imports + 1);
          if (title === '') setTitle(`Import “${draft.decision}”`.slice(0, LIMITS.nameLength));
        }}
      />
      <Draft key={imports} concept={concept} change={change} onChange={setChange}>
        <Form
          className="space-y-3"
          onSubmit={() => propose.mutate({ concept, title, description, change })}
        >
          <Input
            label="Title"
            required
            maxLength={LIMITS.nameLength}
            value={title}
            onChange={(event) => setTitle(event.target.value)}
          />
          <Textarea
            label="Why"
            maxLength={LIMITS.noteLength}
            value={description}
            onChange={(event) => setDescription(event.target.value)}
          />
          <ErrorNote error={propose.error} />
          <Button
            type="submit"
            tone="primary"
            className="w-full"
            busy={propose.isPending || propose.isSuccess}
          >
            Propose
          </Button>
        </Form>
      </Draft>
    </div>
  );
}
