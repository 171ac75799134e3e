import { useState } from 'react';
import { toast } from 'sonner';
import { useRequest } from '@/components/shell/use-request';
import { LinkToSend } from '@/components/team/settings/link-to-send';
import { useTRPC } from '@/components/shell/trpc';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { explain } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';

type Account = Outputs['administration']['accounts']['items'][number];

interface AccountRowProps {
  account: Account;
  isMe: boolean;
  onChanged: () => unknown;
}

export function AccountRow({ account, isMe, onChanged }: AccountRowProps) {
  const trpc = useTRPC();
  const { id, name, email, isAdministrator } = account;
  const [asking, setAsking] = useState<'reset' | 'erase'>();
  const close = () => setAsking(undefined);
  const appoint = useRequest(
    trpc.administration.setAdministrator.mutationOptions({
      onSuccess: () => onChanged(),
      onError: (error) => toast.error(explain(error)),
    }),
  );
  const erase = useRequest(
    trpc.administration.eraseAccount.mutationOptions({ onSuccess: () => onChanged() }),
  );
  return (
    <Row className="flex flex-wrap items-center gap-x-3 gap-y-2">
      <div className="min-w-0 flex-1 basis-56">
        <p className="flex flex-wrap items-center gap-2 font-medium">
          <span className="min-w-0">{name}</span>
          {isMe && <Badge tone="accent">You</Badge>}
          {isAdministrator && <Badge>Administrator</Badge>}
        </p>
        <p className="text-xs text-muted">
          {email ?? 'No email address'} · since <Time value={account.createdAt} />
        </p>
      </div>
      {!isMe && (
        <div role="group" aria-label={name} className="flex flex-wrap gap-1.5">
          <Button
            size="small"
            busy={appoint.isPending}
            onClick={() => appoint.mutate({ id, isAdministrator: !isAdministrator })}
          >
            {isAdministrator ? 'Remove as administrator' : 'Make administrator'}
          </Button>
          {email && (
            <Button size="small" onClick={() => setAsking('reset')}>
              Reset password
            </Button>
          )}
          <Button size="small" onClick={() => setAsking('erase')}>
            Erase
          </Button>
        </div>
      )}
      {asking === 'reset' && <ResetPassword account={account} onClose={close} />}
      {asking === 'erase' && (
        <Confirm
          title={`Erase ${name}?`}
          action="Erase for ever"
          request={erase}
          onConfirm={() => erase.mutate({ id })}
          onClose={close}
        >
          Their name, address and sign-ins are deleted, and they leave every workspace, even one
          that has no other owner. What they did and wrote stays in the history, without their name.
          This cannot be undone.
        </Confirm>
      )}
    </Row>
  );
}

function ResetPassword({
  account: { id, name },
  onClose,
}: {
  account: Account;
  onClose: () => void;
}) {
  const reset = useRequest(useTRPC().administration.resetPassword.mutationOptions());
  if (!reset.data) {
    return (
      <Confirm
        title={`Reset the password of ${name}?`}
        action="Reset"
        request={reset}
        onConfirm={() => reset.mutate({ id })}
        onClose={onClose}
      >
        They are signed out everywhere, and their password, API tokens and single sign-on stop
        working. You get a link with which they choose a new password, or connect single sign-on
        again.
      </Confirm>
    );
  }
  return (
    <LinkToSend
      title={`Send this link to ${name}`}
      label="Reset link"
      link={reset.data}
      onClose={onClose}
    />
  );
}
