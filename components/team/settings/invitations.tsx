import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form, Input } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import { LIMITS } from '@/server/limits';
import { type Role, ROLES } from '@/server/workspace/core/roles';
import { LinkToSend } from './link-to-send';
import { ROLE_SUMMARY } from './roles';

export function Invite({ onClose }: { onClose: () => void }) {
  const [role, setRole] = useState<Role>('reviewer');
  const [note, setNote] = useState('');
  const [typed, setTyped] = useState('');
  const email = typed.trim() || undefined;
  const trpc = useTRPC();
  const isMailOn = useQuery(trpc.inbox.mailPreference.queryOptions()).data?.isMailOn;
  const invite = useCommand(trpc.settings.invite.mutationOptions(), { inlineError: true });
  if (invite.data) {
    return (
      <LinkToSend
        title={email ? 'The invitation is on its way' : 'Send this link'}
        lead={
          email &&
          `It is being mailed to ${email}. You can also pass this link on yourself. It works once, and is shown only now.`
        }
        label="Invitation link"
        link={invite.data}
        onClose={onClose}
      />
    );
  }
  return (
    <Dialog
      title="Invite someone"
      lead={isMailOn ? undefined : 'You get a link to send by mail or chat.'}
      onClose={onClose}
    >
      <Form onSubmit={() => invite.mutate({ role, note, email })}>
        {isMailOn && (
          <Input
            label="Their email address"
            hint="Leave it empty to get a link that you send yourself."
            inputMode="email"
            autoComplete="off"
            autoCapitalize="off"
            spellCheck={false}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
        )}
        <Input
          label="Who is it for?"
          hint="Optional. It tells your unused invitations apart."
          maxLength={LIMITS.nameLength}
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
        <fieldset className="space-y-2">
          <legend className="mb-1 font-medium">Role</legend>
          {ROLES.map((each) => (
            <Choice
              key={each}
              type="radio"
              name="role"
              label={capitalised(each)}
              hint={ROLE_SUMMARY[each]}
              checked={role === each}
              onChange={() => setRole(each)}
            />
          ))}
        </fieldset>
        <ErrorNote error={invite.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={invite.isPending}>
            {email ? 'Send invitation' : 'Create link'}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

/** Shows nothing until there is an invitation that nobody has used. */
export function Invitations() {
  const trpc = useTRPC();
  const { data = [], error } = useQuery(
    trpc.settings.invitations.queryOptions(useWorkspace().scope, {
      // Sending a mail is not an event, so the live stream does not say when it has gone.
      refetchInterval: ({ state }) => (state.data?.some((one) => one.unsentMail) ? 2500 : false),
    }),
  );
  const withdraw = useCommand(trpc.settings.withdrawInvitation.mutationOptions());
  if (data.length === 0) return <ErrorNote error={error} />;
  return (
    <Section title="Unused invitations">
      <Rows>
        {data.map(({ id, role, note, inviter, expiresAt, email, unsentMail }) => (
          <Row key={id} className="flex items-center gap-3">
            <div className="min-w-0 flex-1">
              <p className="font-medium">
                {note || email ? `${note || email}, as ${role}` : capitalised(role)}
              </p>
              <p className="text-xs text-muted">
                {inviter ? `Made by ${inviter}. ` : ''}Works until <Time value={expiresAt} />.
              </p>
              {email && (
                <p className={`text-xs ${unsentMail?.error ? 'text-warn' : 'text-muted'}`}>
                  {unsentMail
                    ? `The mail to ${email} has not gone yet. ${unsentMail.error ?? ''}`
                    : `It was mailed to ${email}.`}
                </p>
              )}
            </div>
            <Button
              tone="ghost"
              busy={withdraw.isPending && withdraw.variables.id === id}
              onClick={() => withdraw.mutate({ id })}
            >
              Withdraw
            </Button>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
