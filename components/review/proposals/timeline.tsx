import clsx from 'clsx';
import { useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { RuleLine } from '@/components/ui/sentence';
import { Time } from '@/components/ui/time';
import { LIMITS } from '@/server/limits';
import type { ShownProposal } from './types';

type Step = ShownProposal['timeline'][number];

const DOTS = { neutral: 'bg-line-strong', good: 'bg-good', bad: 'bg-bad', warn: 'bg-warn' };

export function Timeline({ proposal }: { proposal: ShownProposal }) {
  const { can } = useWorkspace();
  return (
    <Section title="Conversation">
      <ol className="ml-1 space-y-4 border-l pl-5">
        {proposal.timeline.map((step) => (
          <li key={step.position} className="relative space-y-1.5">
            <span
              aria-hidden
              className={clsx(
                'absolute top-1.5 -left-[25px] size-2.5 rounded-full ring-4 ring-page',
                DOTS[step.tone],
              )}
            />
            <Byline {...step} />
            {step.edit && <Edited edit={step.edit} />}
            {step.thread ? (
              <Thread proposal={proposal.id} step={step} thread={step.thread} />
            ) : (
              step.text && <Said text={step.text} />
            )}
          </li>
        ))}
      </ol>
      {can('contribute') && <Comment proposal={proposal.id} thread={null} />}
    </Section>
  );
}

function Byline({
  by,
  did,
  asked,
  time,
}: Pick<Step, 'by' | 'time'> & { did?: string; asked?: string[] }) {
  const { nameOf } = useWorkspace();
  return (
    <p className="text-muted">
      <Person id={by} /> {did} {asked?.map(nameOf).join(', ')}{' '}
      <span className="text-xs">
        · <Time value={time} />
      </span>
    </p>
  );
}

const Said = ({ text }: { text: string }) => <p className="whitespace-pre-wrap">{text}</p>;

function Edited({ edit }: { edit: NonNullable<Step['edit']> }) {
  const sides = [
    ['Was', edit.removed],
    ['Now', edit.added],
  ] as const;
  return sides.flatMap(([label, rules]) =>
    rules.map((rule) => (
      <p key={label + rule.clause}>
        <Badge tone={label === 'Was' ? 'bad' : 'good'}>{label}</Badge> <RuleLine rule={rule} />
      </p>
    )),
  );
}

function Thread({
  proposal,
  step,
  thread,
}: {
  proposal: number;
  step: Step;
  thread: NonNullable<Step['thread']>;
}) {
  const { can } = useWorkspace();
  const [replying, setReplying] = useState(false);
  const resolve = useCommand(useTRPC().review.resolve.mutationOptions());
  return (
    <Card className="space-y-3 py-3">
      <Said text={step.text} />
      {thread.replies.map((reply) => (
        <div key={reply.position} className="border-t pt-3">
          <Byline {...reply} />
          <Said text={reply.text} />
        </div>
      ))}
      {replying && (
        <Comment proposal={proposal} thread={step.position} onSent={() => setReplying(false)} />
      )}
      <div className="flex items-center gap-1 empty:hidden">
        {thread.resolved && <Badge tone="good">Resolved</Badge>}
        {can('contribute') && !replying && (
          <>
            <Button tone="ghost" size="small" onClick={() => setReplying(true)}>
              Reply
            </Button>
            <Button
              tone="ghost"
              size="small"
              busy={resolve.isPending}
              onClick={() =>
                resolve.mutate({ proposal, thread: step.position, resolved: !thread.resolved })
              }
            >
              {thread.resolved ? 'Reopen' : 'Resolve'}
            </Button>
          </>
        )}
      </div>
    </Card>
  );
}

function Comment({
  proposal,
  thread,
  onSent,
}: {
  proposal: number;
  thread: number | null;
  onSent?: () => void;
}) {
  const [text, setText] = useState('');
  const comment = useCommand(useTRPC().review.comment.mutationOptions(), {
    inlineError: true,
    onSuccess() {
      setText('');
      onSent?.();
    },
  });
  const label = thread === null ? 'Comment' : 'Reply';
  return (
    <Form className="space-y-2" onSubmit={() => comment.mutate({ proposal, thread, text })}>
      <MentionField
        label={label}
        hideLabel
        required
        rows={2}
        autoFocus={thread !== null}
        maxLength={LIMITS.noteLength}
        placeholder={`Write a ${label.toLowerCase()}. Type @ to tell a colleague.`}
        value={text}
        onChange={setText}
      />
      <ErrorNote error={comment.error} />
      <Button type="submit" busy={comment.isPending}>
        {label}
      </Button>
    </Form>
  );
}
