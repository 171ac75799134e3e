'use client';
import { Info, SkipForward, StickyNote, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { CasesLink } from '@/components/cases/links';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Textarea } from '@/components/ui/field';
import { number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import { ProgressBar } from '@/components/ui/stat';
import { useKeys } from '@/components/ui/use-keys';
import { LIMITS } from '@/server/limits';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { answerName, UNSURE } from './answers';
import { CaseFacts } from './case-facts';
import { EmptyQueue } from './empty-queue';
import { ClassifyFrame, type ClassifyContext } from './frame';
import { Guidelines } from './guidelines';
import { SaveState } from './save-state';
import { useDesk } from './use-desk';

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

function promptFor({ scope, concept }: ClassifyContext): string {
  if (scope.inquiry !== null) return 'Should the rule cover this?';
  return concept.hasClasses ? 'Which class is it?' : 'Is this true?';
}

function Classifier({ subject }: { subject: ClassifyContext }) {
  const { scope, queue, concept, choices, version } = subject;
  const {
    desk,
    cards: [card],
    given,
    note,
    skipped,
    loading,
    error,
  } = useDesk(scope, version);
  const [notingOn, setNotingOn] = useState<string>();
  const noting = card && (notingOn === card.id || note !== '');
  const mayBeUnsure = scope.inquiry === null;
  const last = given.at(-1);
  useKeys({
    ...Object.fromEntries(choices.map(({ key = '', value }) => [key, () => desk.answer(value)])),
    u: mayBeUnsure ? () => desk.answer(UNSURE) : undefined,
    s: () => desk.skip(),
    z: () => desk.undo(),
    m: () => setNotingOn(card?.id),
  });

  return (
    <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="min-w-0 space-y-3">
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

        {card ? (
          <Card role="region" aria-label="Case" className="min-h-56 space-y-5 sm:p-6">
            <div aria-live="polite" className="space-y-1">
              <h2 className="text-xs font-medium text-muted">{promptFor(subject)}</h2>
              <RuleView key={card.id} large rule={card.question} joiner="because" />
            </div>
            {card.refreshed && (
              <Notice tone="warn">
                This case has just been updated. Read it again before you answer.
              </Notice>
            )}
            <CaseFacts card={card} />
            {card.reason && (
              <p className="flex gap-1.5 text-xs text-muted">
                <Info aria-hidden className="mt-px size-3.5 shrink-0" />
                {card.reason}
              </p>
            )}
            {noting && (
              <Textarea
                autoFocus={notingOn === card.id}
                rows={2}
                label="Note"
                hint="It is saved with your answer. Enter goes back to the keys."
                maxLength={LIMITS.noteLength}
                value={note}
                onChange={({ target }) => desk.write(target.value)}
                onBlur={() => setNotingOn(undefined)}
                onKeyDown={(event) => {
                  if (event.key !== 'Escape' && (event.key !== 'Enter' || event.shiftKey)) return;
                  event.preventDefault();
                  event.currentTarget.blur();
                }}
              />
            )}
          </Card>
        ) : loading ? (
          <Loading rows={4} />
        ) : (
          <EmptyQueue
            {...{ subject, skipped, error }}
            onShowSkipped={() => void desk.showSkipped()}
          />
        )}

        <div className="sticky bottom-0 space-y-2 bg-page py-2">
          {card && (
            <div
              role="group"
              aria-label="Answers"
              className="flex max-h-[40dvh] flex-wrap gap-2 overflow-y-auto p-px"
            >
              {choices.map(({ value, name, key, tone }) => (
                <Button
                  key={value}
                  size="large"
                  tone={tone}
                  shortcut={key?.toUpperCase()}
                  className="grow -outline-offset-2"
                  onClick={() => desk.answer(value)}
                >
                  {name}
                </Button>
              ))}
              {mayBeUnsure && (
                <Button
                  size="large"
                  shortcut="U"
                  className="text-muted -outline-offset-2"
                  onClick={() => desk.answer(UNSURE)}
                >
                  Unsure
                </Button>
              )}
            </div>
          )}
          <div className="flex flex-wrap items-center gap-1">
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
              <Button
                tone="ghost"
                icon={Undo2}
                shortcut="Z"
                className="ml-auto"
                onClick={() => desk.undo()}
              >
                Undo “{answerName(choices, last.answer)}”
              </Button>
            )}
          </div>
        </div>
      </div>
      <Guidelines concept={concept} />
    </div>
  );
}
