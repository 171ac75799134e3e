'use client';
import Link from 'next/link';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Rows, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { useKeys } from '@/components/ui/use-keys';
import { AnswerRow, TakeBack, WeighButton } from './answer-row';
import type { InductionOverview, InductionPanelProps } from './overview';
import { ruleCount } from './rule-count';

function Lesson({
  answer: { kind, lesson, rules },
}: {
  answer: InductionOverview['answers'][number];
}) {
  const said = kind === 'start' ? 'Its proof gives the rule its shape.' : lesson;
  if (!said && !rules) return null;
  return (
    <p>
      <span className="font-medium">{said ?? 'Earlier answers already implied this.'}</span>
      {rules && <span className="text-muted"> That leaves {ruleCount(rules)}.</span>}
    </p>
  );
}

export function Evidence({ overview, ...panel }: InductionPanelProps) {
  const { concept, inquiry, editable } = panel;
  const { path } = useWorkspace();
  const undo = useCommand(useTRPC().labels.retract.mutationOptions());
  const { answers, otherVerdicts, otherShapes, skipped, disputed } = overview;
  const latest = answers.findLast((answer) => answer.kind === 'label' && answer.undoable);
  useKeys({
    u:
      editable && latest && !undo.isPending
        ? () => undo.mutate({ concept, inquiry, instance: latest.id })
        : undefined,
  });
  return (
    <Section title="Evidence" lead="Every answer that the rule rests on, and what it taught.">
      <Rows>
        {answers.map((answer) => (
          <AnswerRow
            key={answer.id}
            answer={answer}
            action={
              <TakeBack {...panel} answer={answer} shortcut={answer === latest ? 'U' : undefined} />
            }
          >
            <Lesson answer={answer} />
          </AnswerRow>
        ))}
      </Rows>
      <div className="space-y-1 text-muted empty:hidden">
        {skipped > 0 && <p>Skipped: {count(skipped, 'question')}.</p>}
        {otherShapes > 0 && (
          <p>Not used, because the proof has another shape: {count(otherShapes, 'verdict')}.</p>
        )}
        {disputed > 0 && (
          <p>
            <Link className="link" href={path('/classify/disputes')}>
              Waiting for a reviewer
            </Link>
            : {count(disputed, 'question')}.
          </p>
        )}
      </div>
      {otherVerdicts.length > 0 && (
        <Disclosure
          summary={`${count(otherVerdicts.length, 'other verdict')} of this shape could count too`}
        >
          <Rows>
            {otherVerdicts.map((answer) => (
              <AnswerRow
                key={answer.id}
                answer={answer}
                action={
                  editable &&
                  answer.kind !== 'label' && (
                    <WeighButton inquiry={inquiry} verdict={answer.verdict} counts />
                  )
                }
              />
            ))}
          </Rows>
        </Disclosure>
      )}
    </Section>
  );
}
