'use client';
import { ArrowRight } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Loading } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import { useKeys } from '@/components/ui/use-keys';
import { YesOrNo } from '@/components/ui/yes-or-no';
import type { InductionOverview, InductionPanelProps } from './overview';

type Question = NonNullable<InductionOverview['question']>;

function Why({ question: { reason, changes } }: { question: Question }) {
  return (
    <div className="space-y-2 border-t pt-3 text-muted">
      <p>
        <span className="font-medium text-ink">Why this question? </span>
        {reason.changes}
      </p>
      <ul
        aria-label="Changes from the accepted solution"
        className="flex flex-wrap gap-1.5 text-xs"
      >
        {changes.map(({ name, from, to }) => (
          <li
            key={name}
            className="flex min-w-0 flex-wrap items-center gap-1 rounded-md bg-sunken px-2 py-1"
          >
            <span className="font-medium text-variable">{name}</span>
            {from}
            <ArrowRight role="img" aria-label="becomes" className="size-3" />
            <span className="font-medium text-ink">{to}</span>
          </li>
        ))}
      </ul>
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-0.5">
        <dt className="font-medium text-good">If yes</dt>
        <dd>{reason.ifYes}</dd>
        <dt className="font-medium text-bad">If no</dt>
        <dd>{reason.ifNo}</dd>
      </dl>
    </div>
  );
}

export function QuestionPanel({
  concept,
  inquiry,
  overview,
  editable,
  onStop,
}: InductionPanelProps & { onStop: () => void }) {
  const trpc = useTRPC();
  const answer = useCommand(trpc.labels.answer.mutationOptions());
  const skip = useCommand(trpc.induction.skip.mutationOptions());
  const undo = useCommand(trpc.labels.retract.mutationOptions());
  const { question } = overview;
  const busy = answer.isPending || skip.isPending;
  const open = editable && !busy && question?.answered === null ? question.id : undefined;
  const onSkip = () => open && skip.mutate({ inquiry, instance: open });
  useKeys({ s: onSkip });

  return (
    <Section
      title="Should the rule cover this case?"
      lead="Say yes if you would accept this reasoning too. A few answers settle the rule."
    >
      <Card className="space-y-4 border-accent/50 sm:p-5">
        <div className="-mt-1 mb-2 flex min-h-7 flex-wrap items-center justify-between gap-x-2 gap-y-1">
          <p className="text-xs font-medium text-muted">
            {question
              ? `Question ${question.number}`
              : 'Looking for the case that will teach the most…'}
          </p>
          {editable && (
            <Button size="small" onClick={onStop}>
              Stop and use the rule so far
            </Button>
          )}
        </div>
        <div aria-live="polite" className="min-h-22">
          {question ? (
            <RuleView key={question.id} large rule={question.instance} joiner="because" />
          ) : (
            <Loading rows={1} />
          )}
        </div>
        {question?.answered ? (
          <Notice
            title="Your answer is in"
            action={
              editable && (
                <Button
                  size="small"
                  busy={undo.isPending}
                  onClick={() => undo.mutate({ concept, inquiry, instance: question.id })}
                >
                  Take it back
                </Button>
              )
            }
          >
            This concept needs more than one answer to each question. A colleague will find this one
            on the Classify page.
          </Notice>
        ) : (
          editable && (
            <div className="grid grid-cols-[1fr_1fr_auto] gap-2">
              <YesOrNo
                sending={answer.isPending ? answer.variables.answer : undefined}
                onAnswer={
                  open
                    ? (word) => answer.mutate({ concept, inquiry, instance: open, answer: word })
                    : undefined
                }
              />
              <Button size="large" tone="ghost" shortcut="S" busy={skip.isPending} onClick={onSkip}>
                Skip
              </Button>
            </div>
          )
        )}
        {question && <Why question={question} />}
      </Card>
    </Section>
  );
}
