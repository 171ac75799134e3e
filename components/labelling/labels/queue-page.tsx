'use client';
import { MousePointerClick, SkipForward, StickyNote, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { CasesLink } from '@/components/cases/links';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { capitalised, number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ProgressBar } from '@/components/ui/stat';
import { useKeys } from '@/components/ui/use-keys';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { TickBoxes, toGroupCard } from '../groups/tick-boxes';
import { ChangedNotice } from '../guidelines/changed-notice';
import { GuidelinesPanel } from '../guidelines/panel';
import { AnswerButtons, sizeLikeAnswers } from './answer-buttons';
import { answerName, UNSURE } from './answers';
import { NoteField, ShownCard } from './case-card';
import { canBeExplained } from './desk';
import { EmptyQueue } from './empty-queue';
import { ClassifyFrame, type ClassifyContext } from './frame';
import { SaveState } from './save-state';
import { SayWhy } from './say-why';
import { useAskWhy } from './use-ask-why';
import { useDesk } from './use-desk';
import { useTapGuard } from './use-tap-guard';

export function QueuePage() {
  const { can, me } = useWorkspace();
  return (
    <ClassifyFrame>
      {(subject) =>
        can('contribute') && !subject.concept.supervisors.includes(me.id) ? (
          <Classifier subject={subject} />
        ) : (
          <Empty title="No cases are offered to you here">
            {can('contribute')
              ? 'You supervise this concept, and may see every answer.'
              : 'You can read, but not answer.'}
          </Empty>
        )
      }
    </ClassifyFrame>
  );
}

function phrasePrompt({ scope, concept }: ClassifyContext): string {
  if (scope.inquiry !== null) return 'Should the rule cover this?';
  if (concept.group) return `${capitalised(concept.group.name)}: tick all that apply`;
  return concept.hasClasses ? 'Which class is it?' : 'Is this true?';
}

function QueueProgress({ queue }: Pick<ClassifyContext, 'queue'>) {
  return (
    <>
      <ProgressBar label="Cases with a label" fraction={queue.labelled / (queue.cases || 1)} />
      <div className="flex flex-wrap items-center justify-between gap-x-4 text-xs text-muted">
        <span>
          <CasesLink
            query={
              queue.inquiry === null
                ? { concept: queue.concept, where: [makeFilter(COLUMN.label, 'holds')] }
                : undefined
            }
          >
            {number(queue.labelled)} of {number(queue.cases)} labelled
          </CasesLink>{' '}
          · you answered {number(queue.answered)}
        </span>
        <SaveState />
      </div>
    </>
  );
}

function Classifier({ subject }: { subject: ClassifyContext }) {
  const { scope, queue, concept, choices, version } = subject;
  const state = useDesk(scope, version);
  const { desk, given, isExplaining } = state;
  const [asksWhy, setAsksWhy] = useAskWhy();
  const [typesNames, setTypesNames] = useState(false);
  const last = given.at(-1);
  function answer(value: string, byName = false) {
    setTypesNames(byName);
    desk.answer(value, { thenExplain: asksWhy, guidelines: concept.guidelinesVersion });
  }
  return (
    <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="min-w-0 space-y-3">
        <QueueProgress queue={queue} />
        <ChangedNotice {...{ concept, choices }} />
        {isExplaining && last ? (
          <SayWhy
            {...{ desk, asksWhy }}
            given={last}
            answerName={answerName(choices, last.answer)}
            onAsksWhy={setAsksWhy}
          />
        ) : (
          <NextCase {...{ subject, state, typesNames }} onAnswer={answer} />
        )}
      </div>
      <GuidelinesPanel concept={concept} />
    </div>
  );
}

interface NextCaseProps {
  subject: ClassifyContext;
  state: ReturnType<typeof useDesk>;
  /** The last answer was given by typing its class's name. */
  typesNames: boolean;
  onAnswer: (value: string, byName?: boolean) => void;
}

function NextCase({ subject, state, typesNames, onAnswer }: NextCaseProps) {
  const { scope, concept, choices } = subject;
  const group = scope.inquiry === null ? concept.group : null;
  const { desk, cards, given, note, skipped, loading, error } = state;
  const [card, last] = [cards[0], given.at(-1)];
  const [notingOn, setNotingOn] = useState<string>();
  const mayBeUnsure = scope.inquiry === null;
  const guard = useTapGuard(card?.id);
  useKeys({
    u: mayBeUnsure && !group ? () => onAnswer(UNSURE) : undefined,
    s: () => desk.skip(),
    z: () => desk.undo(),
    w: () => desk.explain(),
    m: () => setNotingOn(card?.id),
  });

  return (
    <>
      {card ? (
        <ShownCard card={group ? toGroupCard(card) : card} prompt={phrasePrompt(subject)}>
          {(notingOn === card.id || note !== '') && (
            <NoteField
              note={note}
              autoFocus={notingOn === card.id}
              onChange={(text) => desk.write(text)}
              onLeave={() => setNotingOn(undefined)}
            />
          )}
        </ShownCard>
      ) : loading ? (
        <Loading rows={4} />
      ) : (
        <EmptyQueue
          {...{ subject, skipped, error }}
          onShowSkipped={() => void desk.showSkipped()}
        />
      )}

      <div
        role="group"
        aria-label="Controls"
        className="sticky bottom-0 space-y-2 bg-page py-2"
        {...guard}
      >
        {group && (
          <TickBoxes
            group={group}
            shown={card?.id}
            onAnswer={(words, ticks) =>
              desk.answer(words, { ticks, guidelines: concept.guidelinesVersion })
            }
          />
        )}
        {card && !group && (
          <AnswerButtons label="Answers" {...{ choices, onAnswer }} startsTyping={typesNames}>
            {mayBeUnsure && (
              <Button
                size={sizeLikeAnswers(choices)}
                shortcut="U"
                className="text-muted -outline-offset-2"
                onClick={() => onAnswer(UNSURE)}
              >
                Unsure
              </Button>
            )}
          </AnswerButtons>
        )}
        <div className="flex flex-wrap items-center gap-1 max-sm:[&_button]:gap-1 max-sm:[&_button]:px-1.5">
          {card && (
            <>
              <Button tone="ghost" icon={SkipForward} shortcut="S" onClick={() => desk.skip()}>
                Skip
              </Button>
              <Button
                tone="ghost"
                icon={StickyNote}
                shortcut="M"
                onClick={() => setNotingOn(card.id)}
              >
                Note
              </Button>
            </>
          )}
          {last && (
            <div className="ml-auto flex min-w-0 items-center gap-1">
              {canBeExplained(last) && (
                <Button
                  tone="ghost"
                  icon={MousePointerClick}
                  shortcut="W"
                  onClick={() => desk.explain()}
                >
                  Say why
                </Button>
              )}
              <Button tone="ghost" icon={Undo2} shortcut="Z" onClick={() => desk.undo()}>
                <span className="max-w-56 truncate">
                  Undo<span className="max-sm:sr-only"> “{answerName(choices, last.answer)}”</span>
                </span>
              </Button>
            </div>
          )}
        </div>
      </div>
    </>
  );
}
