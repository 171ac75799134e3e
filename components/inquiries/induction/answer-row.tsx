'use client';
import { Undo2 } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { RuleLine, RuleView, SentenceText } from '@/components/ui/sentence';
import type { InductionOverview, InductionPanelProps } from './overview';

type ListedAnswer = InductionOverview['otherVerdicts'][number];

const CONDITIONS_ON_A_LINE = 4;

/** One verdict or label: what was said, by whom, and in `children` what came of it. */
export function AnswerRow({
  answer,
  action,
  children,
}: {
  answer: ListedAnswer;
  action?: ReactNode;
  children?: ReactNode;
}) {
  const { path, nameOf } = useWorkspace();
  const [yes, no] = answer.kind === 'label' ? ['Yes', 'No'] : ['Accepted', 'Rejected'];
  return (
    <Row className="flex flex-wrap items-start gap-x-3 gap-y-1.5">
      <span className="w-20">
        <Badge tone={answer.accepted ? 'good' : 'bad'}>{answer.accepted ? yes : no}</Badge>
      </span>
      <div className="min-w-0 flex-1 basis-64 space-y-0.5">
        {answer.instance.conditions.length <= CONDITIONS_ON_A_LINE ? (
          <RuleLine rule={answer.instance} joiner="because" />
        ) : (
          <Disclosure
            summary={
              <span className="text-ink">
                <SentenceText sentence={answer.instance.conclusion} />
              </span>
            }
          >
            <RuleView rule={answer.instance} joiner="because" />
          </Disclosure>
        )}
        {children}
        <p className="text-xs text-muted">
          {answer.by.map(nameOf).join(', ')}
          {answer.kind !== 'label' && (
            <>
              {', on '}
              <Link className="link" href={path(`/ask/${answer.query}`)}>
                query {answer.query}
              </Link>
            </>
          )}
        </p>
      </div>
      {action}
    </Row>
  );
}

/** Counts a verdict in this inquiry or leaves it out. Either way, the verdict stays on its query. */
export function WeighButton({
  inquiry,
  verdict,
  counts,
}: {
  inquiry: number;
  verdict: number;
  counts: boolean;
}) {
  const weigh = useCommand(useTRPC().induction.weigh.mutationOptions());
  return (
    <Button
      size="small"
      tone={counts ? 'plain' : 'ghost'}
      busy={weigh.isPending}
      onClick={() => weigh.mutate({ inquiry, verdict, counts })}
    >
      {counts ? 'Count it' : 'Leave out'}
    </Button>
  );
}

/** The way to take an answer out of the evidence, if the viewer has one. */
export function TakeBack({
  concept,
  inquiry,
  editable,
  answer,
  shortcut,
}: Omit<InductionPanelProps, 'overview'> & { answer: ListedAnswer; shortcut?: string }) {
  const undo = useCommand(useTRPC().labels.retract.mutationOptions());
  if (!editable || answer.kind === 'start') return null;
  if (answer.kind !== 'label')
    return <WeighButton inquiry={inquiry} verdict={answer.verdict} counts={false} />;
  if (!answer.undoable) return null;
  return (
    <Button
      size="small"
      tone="ghost"
      icon={Undo2}
      shortcut={shortcut}
      busy={undo.isPending}
      onClick={() => undo.mutate({ concept, inquiry, instance: answer.id })}
    >
      Undo
    </Button>
  );
}
