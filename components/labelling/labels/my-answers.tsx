'use client';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { CasePageLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';
import { Segments } from '@/components/ui/tabs';
import { useAddressChoice, useAddressSearch } from '@/components/ui/use-address';
import { AmendAnswer, type OwnAnswer } from './amend-answer';
import { GivenUnder } from '../guidelines/versions';
import { AnswerBadge } from './answer-badge';
import { answerName } from './answers';
import { FindCase } from './find-case';
import { ClassifyFrame, type ClassifyContext } from './frame';
import { ReasonList } from './reason-marks';
import { SaveState } from './save-state';

export function MyAnswersPage() {
  return <ClassifyFrame>{(subject) => <MyAnswers subject={subject} />}</ClassifyFrame>;
}

function MyAnswers({ subject }: { subject: ClassifyContext }) {
  const { scope: workspace, can } = useWorkspace();
  const { scope, choices } = subject;
  const [list, setList] = useAddressChoice('list', ['answered', 'overruled']);
  const { typed, setTyped, search } = useAddressSearch('search');
  const [amending, setAmending] = useState<OwnAnswer>();
  const query = useInfiniteQuery(
    useTRPC().labels.mine.infiniteQueryOptions(
      { ...workspace, ...scope, list, search },
      { ...BY_CURSOR, placeholderData: keepPreviousData },
    ),
  );
  const listed = query.data?.pages.flatMap((page) => page.items);
  const nothing = search
    ? 'None of the cases that you answered matches'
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
                      {own.preview && <p className="line-clamp-2">{own.preview}</p>}
                      <ReasonList reasons={own.reasons} />
                      {own.note && <p className="text-xs text-muted">Your note: {own.note}</p>}
                      {own.notBlind && (
                        <p className="text-xs text-muted">
                          Not blind: you had seen what the rules say.
                        </p>
                      )}
                      <GivenUnder concept={subject.concept.id} version={own.guidelines} />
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
        <AmendAnswer
          subject={subject}
          own={listed?.find(({ id }) => id === amending.id) ?? amending}
          onClose={() => setAmending(undefined)}
        />
      )}
    </>
  );
}
