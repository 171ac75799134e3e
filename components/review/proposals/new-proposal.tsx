'use client';
import { useQuery } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import { useEffect, useEffectEvent, useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Empty } from '@/components/ui/empty';
import { Form, Input } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { changeAddress } from '@/components/ui/use-address';
import { LIMITS } from '@/server/limits';
import { Draft } from './draft';
import { ImportDmn } from './import-dmn';
import { ReviewerPicker } from './reviewers';
import { followAddress, type UnsentDraft, useUnsentDraft } from './unsent-draft';

export function NewProposal() {
  const { path } = useWorkspace();
  const concept = useSearchParams().get('concept');
  return (
    <Page
      wide={concept !== null}
      back={{ href: path('/review'), label: 'Review' }}
      title={concept ? `Propose a change to “${conceptName(concept)}”` : 'Write a proposal'}
      lead={
        concept
          ? 'Nothing changes until it has been reviewed and released. This browser keeps your draft meanwhile.'
          : 'Which concept is it about?'
      }
    >
      {concept === null ? <Concepts /> : <Writing key={concept} concept={concept} />}
    </Page>
  );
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

function Writing({ concept }: { concept: string }) {
  const router = useRouter();
  const { path } = useWorkspace();
  const asked = useSearchParams();
  const [stored, store] = useUnsentDraft(concept);
  const [draft, setDraft] = useState(() => followAddress(asked, stored));
  const [isResumed, setResumed] = useState(stored?.change !== undefined);
  const [opens, setOpens] = useState(
    asked.has('policy') ? ('policy' as const) : Number(asked.get('edit')) || undefined,
  );
  const [reviewers, setReviewers] = useState<string[]>([]);
  const [isDiscarding, setDiscarding] = useState(false);
  // The editor starts afresh after an import or a discard, since its undo belongs to the earlier draft.
  const [starts, setStarts] = useState(0);
  const { title = typeof opens === 'number' ? `Edit rule ${opens}` : '', description = '' } =
    draft ?? {};

  function keep(next: UnsentDraft | undefined) {
    setDraft(next);
    store(next);
  }
  const update = (fields: Partial<UnsentDraft>) =>
    keep({ ...draft, title, description, ...fields });
  function restart() {
    setStarts(starts + 1);
    setResumed(false);
    setOpens(undefined);
  }
  // What the address asked for is now part of the draft, and a reload must not do it again.
  const settleAddress = useEffectEvent(() => {
    store(draft);
    changeAddress({ add: null, retire: null, policy: null });
  });
  useEffect(() => settleAddress(), []);

  const propose = useCommand(useTRPC().review.propose.mutationOptions(), {
    inlineError: true,
    onSuccess({ id }) {
      store(undefined);
      router.push(path(`/review/${id}`));
    },
  });
  const discard = (size?: 'small') => (
    <Button size={size} onClick={() => setDiscarding(true)}>
      Discard the draft
    </Button>
  );
  return (
    <div className="space-y-6">
      {isResumed && (
        <Notice title="This is the draft that you left unsent" action={discard('small')} />
      )}
      <Draft
        key={starts}
        {...{ concept, opens }}
        change={draft?.change}
        onChange={(change) => update({ change })}
      >
        {(change) => (
          <Form
            className="space-y-3"
            onSubmit={() => propose.mutate({ concept, title, description, change, reviewers })}
          >
            <Input
              label="Title"
              required
              maxLength={LIMITS.nameLength}
              value={title}
              onChange={(event) => update({ title: event.target.value })}
            />
            <MentionField
              label="Why"
              maxLength={LIMITS.noteLength}
              value={description}
              onChange={(text) => update({ description: text })}
            />
            <ReviewerPicker value={reviewers} onChange={setReviewers} />
            <ErrorNote error={propose.error} />
            <div className="flex flex-wrap gap-2">
              <Button
                type="submit"
                tone="primary"
                className="flex-1"
                busy={propose.isPending || propose.isSuccess}
              >
                Propose
              </Button>
              {draft?.change && !isResumed && discard()}
            </div>
          </Form>
        )}
      </Draft>
      <ImportDmn
        concept={concept}
        onImport={({ change, decision }) => {
          update({ change, title: title || `Import “${decision}”`.slice(0, LIMITS.nameLength) });
          restart();
        }}
      />
      {isDiscarding && (
        <Confirm
          title="Discard the draft?"
          action="Discard it"
          onClose={() => setDiscarding(false)}
          onConfirm={() => {
            keep(undefined);
            restart();
            setDiscarding(false);
          }}
        >
          The table goes back to the rules in force.
        </Confirm>
      )}
    </div>
  );
}
