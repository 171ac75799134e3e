import { Check, Rocket } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { ErrorNote } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { PromoteAnyway } from './promote-anyway';
import { AskedReviewers } from './reviewers';
import type { ShownProposal } from './types';

type Impact = Outputs['review']['impact'];

const LAPSES = {
  edited: 'Void: it has been edited since.',
  released: 'Void: a release has changed its impact since.',
  helpers: 'Void: the helpers that it saw have changed since.',
  role: 'Void: they are no longer a reviewer.',
  own: 'Void: approving one’s own work is no longer allowed.',
};

/** `impact` is absent while it is being worked out, or if the change no longer fits the rules. */
export function ReviewPanel({ proposal, impact }: { proposal: ShownProposal; impact?: Impact }) {
  const { can } = useWorkspace();
  const promote = useCommand(useTRPC().review.promote.mutationOptions(), { inlineError: true });
  const ready = impact?.obstacles.length === 0;
  return (
    <Section title="Review">
      <Card className="space-y-3">
        <AskedReviewers proposal={proposal} />
        {impact?.reviews.map(({ by, kind, lapse, own }) => (
          <div key={by}>
            <p className="flex items-center justify-between gap-2">
              <Person id={by} />
              <Badge tone={lapse ? 'neutral' : kind === 'approval' ? 'good' : 'warn'}>
                {kind === 'changes' ? 'Asked for changes' : own ? 'Approved own work' : 'Approved'}
              </Badge>
            </p>
            {lapse && <p className="text-xs text-muted">{LAPSES[lapse]}</p>}
          </div>
        ))}
        {impact && (
          <p role="status" className={ready ? 'font-medium text-good' : 'text-muted'}>
            {ready ? 'It is ready to promote.' : impact.obstacles.join(' ')}
          </p>
        )}
        {ready && can('review') && (
          <Button
            tone="primary"
            className="w-full"
            icon={Rocket}
            busy={promote.isPending}
            onClick={() =>
              promote.mutate({
                proposal: proposal.id,
                revision: impact.revision,
                release: impact.release,
              })
            }
          >
            Promote
          </Button>
        )}
        <ErrorNote error={promote.error} />
        {impact?.overridable && impact.obstacles.length === 1 && can('review') && (
          <PromoteAnyway proposal={proposal.id} impact={impact} />
        )}
        {can('review') && <Verdict proposal={proposal} impact={impact} />}
        {can('contribute') && <Authorship proposal={proposal} />}
      </Card>
    </Section>
  );
}

function Verdict({
  proposal: { id: proposal, revision, author },
  impact,
}: {
  proposal: ShownProposal;
  impact?: Impact;
}) {
  const trpc = useTRPC();
  const { me, selfApproval, path, can } = useWorkspace();
  const [text, setText] = useState('');
  const [rejecting, setRejecting] = useState(false);
  const options = { inlineError: true, onSuccess: () => setText('') };
  const approve = useCommand(trpc.review.approve.mutationOptions(), options);
  const request = useCommand(trpc.review.requestChanges.mutationOptions(), options);
  const reject = useCommand(trpc.review.reject.mutationOptions(), options);
  const isAuthor = author === me.id;
  const approved = impact?.reviews.some(
    ({ by, kind, lapse }) => by === me.id && kind === 'approval' && !lapse,
  );

  if (isAuthor && !selfApproval) {
    return (
      <p className="text-xs text-muted">
        You proposed this, so a colleague has to approve it.{' '}
        {can('manage') && (
          <>
            If you work alone, allow your own approval in{' '}
            <Link className="link" href={path('/settings')}>
              Settings
            </Link>
            .
          </>
        )}
      </p>
    );
  }
  return (
    <>
      {!(isAuthor && approved) && (
        <MentionField
          label="Note with your review"
          hideLabel
          rows={2}
          placeholder="Add a note"
          maxLength={LIMITS.noteLength}
          value={text}
          onChange={setText}
        />
      )}
      <ErrorNote
        error={approve.submittedAt > request.submittedAt ? approve.error : request.error}
      />
      {!approved && (
        <Button
          tone="primary"
          className="w-full"
          icon={Check}
          disabled={impact?.revision !== revision}
          busy={approve.isPending}
          onClick={() =>
            impact &&
            approve.mutate({
              proposal,
              revision,
              release: impact.release,
              foundation: impact.foundation,
              text,
            })
          }
        >
          Approve
        </Button>
      )}
      {isAuthor ? (
        !approved && (
          <p className="text-xs text-muted">
            This workspace lets you approve your own proposal. The record will say that you did.
          </p>
        )
      ) : (
        <div className="flex gap-2">
          <Button
            className="flex-1"
            busy={request.isPending}
            onClick={() => request.mutate({ proposal, revision, text })}
          >
            Ask for changes
          </Button>
          <Button tone="bad" onClick={() => setRejecting(true)}>
            Reject
          </Button>
        </div>
      )}
      {rejecting && (
        <Confirm
          title="Reject this proposal?"
          action="Reject"
          request={reject}
          onConfirm={() => reject.mutate({ proposal, text })}
          onClose={() => setRejecting(false)}
        >
          It is closed for good, and stays in the record{text && ' with your note'}.
        </Confirm>
      )}
    </>
  );
}

function Authorship({
  proposal: { id: proposal, revision, author, revisedBy, accepted },
}: {
  proposal: ShownProposal;
}) {
  const trpc = useTRPC();
  const { me } = useWorkspace();
  const [withdrawing, setWithdrawing] = useState(false);
  const accept = useCommand(trpc.review.accept.mutationOptions());
  const withdraw = useCommand(trpc.review.withdraw.mutationOptions(), { inlineError: true });
  if (author !== me.id) return null;
  return (
    <div className="flex flex-wrap gap-2">
      {revisedBy !== me.id && accepted !== revision && (
        <Button
          size="small"
          busy={accept.isPending}
          onClick={() => accept.mutate({ proposal, revision })}
        >
          Accept the edit
        </Button>
      )}
      <Button tone="ghost" size="small" onClick={() => setWithdrawing(true)}>
        Withdraw
      </Button>
      {withdrawing && (
        <Confirm
          title="Withdraw this proposal?"
          action="Withdraw"
          request={withdraw}
          onConfirm={() => withdraw.mutate({ proposal })}
          onClose={() => setWithdrawing(false)}
        >
          It is closed for good, and stays in the record.
        </Confirm>
      )}
    </div>
  );
}
