import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { NewPassword } from '@/components/team/sign-in/password';
import { ProviderButton } from '@/components/team/sign-in/provider-button';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { AFTER_CONNECTING } from '@/server/auth/destination';
import type { OwnAccount } from './account';

export function SigningIn({ me, provider }: { me: OwnAccount; provider?: string }) {
  const signOutOthers = useRequest(
    useTRPC().account.endOtherSessions.mutationOptions({
      onSuccess: (ended) =>
        toast(
          ended
            ? `Signed out of ${count(ended, 'other browser')}.`
            : 'You were signed in nowhere else.',
        ),
    }),
  );
  return (
    <Section title="Signing in">
      {me.hasPassword && <ChangePassword email={me.email ?? ''} />}
      {provider && me.hasSingleSignOn && (
        <Notice tone="good">You can sign in with {provider}.</Notice>
      )}
      <div className="flex flex-wrap gap-2">
        {provider && !me.hasSingleSignOn && (
          <ProviderButton destination={AFTER_CONNECTING}>Connect {provider}</ProviderButton>
        )}
        <Button busy={signOutOthers.isPending} onClick={() => signOutOthers.mutate()}>
          Sign out everywhere else
        </Button>
      </div>
      <ErrorNote error={signOutOthers.error} />
    </Section>
  );
}

function ChangePassword({ email }: { email: string }) {
  const [current, setCurrent] = useState('');
  const [next, setNext] = useState('');
  const change = useRequest(
    useTRPC().account.changePassword.mutationOptions({
      onSuccess() {
        setCurrent('');
        setNext('');
        toast('Your password is changed, and you are signed out everywhere else.');
      },
    }),
  );
  return (
    <Card>
      <Form onSubmit={() => change.mutate({ current, next })}>
        <input hidden readOnly autoComplete="username" value={email} />
        <Input
          label="Current password"
          type="password"
          autoComplete="current-password"
          required
          value={current}
          onChange={(event) => setCurrent(event.target.value)}
        />
        <NewPassword label="New password" value={next} onChange={setNext} />
        <ErrorNote error={change.error} />
        <Button type="submit" busy={change.isPending}>
          Change password
        </Button>
      </Form>
    </Card>
  );
}
