'use client';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { toast } from 'sonner';
import { MailPreference } from '@/components/notices/mail-preference';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { EmailField, NameField } from '@/components/team/sign-in/identity-fields';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form, Input } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Outputs } from '@/server/api/root';
import { SigningIn } from './signing-in';
import { Tokens } from './tokens';

export type OwnAccount = Outputs['account']['get'];

export function Account({ provider }: { provider?: string }) {
  const query = useQuery(useTRPC().account.get.queryOptions());
  return (
    <Page title="Your account" back={{ href: '/', label: 'Workspaces' }}>
      <Loaded query={query}>
        {(me) => (
          <div className="grid items-start gap-6 md:grid-cols-2">
            <div className="min-w-0 space-y-6">
              <Profile me={me} />
              <MailPreference email={me.email} />
            </div>
            <SigningIn me={me} provider={provider} />
          </div>
        )}
      </Loaded>
      <Tokens />
    </Page>
  );
}

function Profile({ me }: { me: OwnAccount }) {
  const router = useRouter();
  const queryClient = useQueryClient();
  const [name, setName] = useState(me.name);
  const [email, setEmail] = useState(me.email ?? '');
  const [password, setPassword] = useState('');
  const isMailOn = useQuery(useTRPC().inbox.mailPreference.queryOptions()).data?.isMailOn;
  const needsPassword = isMailOn && me.hasPassword && email.trim().toLowerCase() !== me.email;
  const save = useRequest(
    useTRPC().account.updateProfile.mutationOptions({
      async onSuccess() {
        setPassword('');
        router.refresh();
        await queryClient.invalidateQueries();
        toast('Your profile is saved.');
      },
    }),
  );
  return (
    <Section title="Profile">
      <Card>
        <Form onSubmit={() => save.mutate({ name, email: email || undefined, password })}>
          <NameField value={name} onChange={setName} />
          <EmailField
            value={email}
            onChange={setEmail}
            required={me.email !== null}
            hint="Administrators see it, and so do the owners of your workspaces."
          />
          {needsPassword && (
            <Input
              label="Your password"
              hint="It is needed to change your address, since mail to that address can reset it."
              type="password"
              autoComplete="current-password"
              required
              value={password}
              onChange={(event) => setPassword(event.target.value)}
            />
          )}
          <ErrorNote error={save.error} />
          <Button type="submit" busy={save.isPending}>
            Save profile
          </Button>
        </Form>
      </Card>
    </Section>
  );
}
