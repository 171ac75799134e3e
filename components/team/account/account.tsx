'use client';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { EmailField, NameField } from '@/components/team/sign-in/identity-fields';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form } from '@/components/ui/field';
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
            <Profile me={me} />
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
  const save = useRequest(
    useTRPC().account.updateProfile.mutationOptions({
      async onSuccess() {
        router.refresh();
        await queryClient.invalidateQueries();
        toast('Your profile is saved.');
      },
    }),
  );
  return (
    <Section title="Profile">
      <Card>
        <Form onSubmit={() => save.mutate({ name, email: email || undefined })}>
          <NameField value={name} onChange={setName} />
          <EmailField
            value={email}
            onChange={setEmail}
            required={me.email !== null}
            hint="Only you and administrators see it."
          />
          <ErrorNote error={save.error} />
          <Button type="submit" busy={save.isPending}>
            Save profile
          </Button>
        </Form>
      </Card>
    </Section>
  );
}
