'use client';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { CasePageLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Empty } from '@/components/ui/empty';
import { Textarea } from '@/components/ui/field';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';
import { Segments } from '@/components/ui/tabs';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { AnswerBadge } from './answer-badge';
import { answerName, UNSURE } from './answers';
import { FactsOf } from './case-facts';
import { FindCase } from './find-case';
import { ClassifyFrame, type ClassifyContext } from './frame';
import { SaveState } from './save-state';
import { useOutbox } from './use-outbox';

type OwnAnswer = Outputs['labels']['mine']['items'][number];

export function MyAnswersPage() {
  return <ClassifyFrame>{(subject) => <MyAnswers subject={subject} />}</ClassifyFrame>;
}

function MyAnswers({ subject }: { subject: ClassifyContext }) {
  const { scope: workspace, can } = useWorkspace();
  const { scope, choices } = subject;
  const [list, setList] = useState<'answered' | 'overruled'>('answered');
  const [typed, setTyped] = useState('');
  const [amending, setAmending] = useState<OwnAnswer>();
  const find = useDebounced(typed.trim(), 250);
  const query = useInfiniteQuery(
    useTRPC().labels.mine.infiniteQueryOptions(
      { ...workspace, ...scope, list, find },
      { ...BY_CURSOR, placeholderData: keepPreviousData },
    ),
  );
  const listed = query.data?.pages.flatMap((page) => page.items);
  const nothing = find
    ? 'You have not answered a case with that id'
    : list === 'overruled'
      ? 'None of your answers was overruled'
      : 'You have not answered anything yet';
  return (
    <>
      <div className="flex flex-wrap items-center gap-3">
        <Segments
          label="Show"
          value={list}
          onChange={setList}
          options={[
            ['answered', 'All'],
            ['overruled', 'Overruled'],
          ]}
        />
        <FindCase value={typed} onChange={setTyped} />
        <span className="ml-auto">
          <SaveState />
        </span>
      </div>
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            <Rows aria-label="My answers">
              {pages
                .flatMap((page) => page.items)
                .map((own) => (
                  <Row key={own.id} className="flex flex-wrap items-center gap-x-3 gap-y-1">
                    <div className="min-w-0 flex-1 basis-56">
                      {subject.scope.inquiry === null ? (
                        <CasePageLink concept={subject.scope.concept} instance={own.id}>
                          <RuleLine rule={own.question} />
                        </CasePageLink>
                      ) : (
                        <RuleLine rule={own.question} />
                      )}
                      {own.note && <p className="text-xs text-muted">Your note: {own.note}</p>}
                      {own.notBlind && (
                        <p className="text-xs text-muted">
                          Not blind: you had seen what the rules say.
                        </p>
                      )}
                      {own.ruling && (
                        <p className="text-xs text-muted">The reviewer’s note: {own.ruling}</p>
                      )}
                    </div>
                    <AnswerBadge choices={choices} answer={own.answer} />
                    {own.isBulk && <Badge>In bulk</Badge>}
                    {own.overruled && (
                      <Badge tone="warn">
                        {own.gold ? 'Gold case' : 'Overruled'}: {answerName(choices, own.label!)}
                      </Badge>
                    )}
                    {own.disputed && <Badge tone="warn">With a reviewer</Badge>}
                    {can('contribute') && (
                      <Button size="small" onClick={() => setAmending(own)}>
                        Amend
                      </Button>
                    )}
                  </Row>
                ))}
            </Rows>
          ) : (
            <Empty title={nothing} />
          )
        }
      </Loaded>
      <ShowMore query={query} />
      {amending && (
        <Amend
          subject={subject}
          own={listed?.find(({ id }) => id === amending.id) ?? amending}
          onClose={() => setAmending(undefined)}
        />
      )}
    </>
  );
}

function Amend({
  subject: { scope, choices },
  own,
  onClose,
}: {
  subject: ClassifyContext;
  own: OwnAnswer;
  onClose: () => void;
}) {
  const { outbox } = useOutbox();
  const [note, setNote] = useState(own.note ?? '');
  function send(answer: string | null) {
    outbox.add({
      ...scope,
      instance: own.id,
      answer,
      note: note.trim() || undefined,
      seen: own.factsVersion,
    });
    onClose();
  }
  const answers = [
    ...choices,
    ...(scope.inquiry === null ? [{ value: UNSURE, name: 'Unsure', tone: 'plain' as const }] : []),
  ];
  return (
    <Dialog
      wide
      title="Amend your answer"
      lead={<RuleLine rule={own.question} />}
      onClose={onClose}
    >
      <FactsOf scope={scope} instance={own.id} version={own.factsVersion} />
      <Textarea
        label="Note"
        rows={2}
        maxLength={LIMITS.noteLength}
        value={note}
        onChange={({ target }) => setNote(target.value)}
      />
      <Actions>
        <Button tone="ghost" className="mr-auto" onClick={() => send(null)}>
          Take it back
        </Button>
        {answers.map(({ value, name, tone }) => (
          <Button key={value} tone={tone} onClick={() => send(value)}>
            {value === own.answer ? `Keep ${name}` : name}
          </Button>
        ))}
      </Actions>
    </Dialog>
  );
}
