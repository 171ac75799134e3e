'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { redirect } from 'next/navigation';
import { useState } from 'react';
import { useRequest } from '@/components/shell/use-request';
import { ROLE_SUMMARY } from '@/components/team/settings/roles';
import { getHttpStatus, useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { Button, ButtonLink } from '@/components/ui/button';
import { Form } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { Solo } from '@/components/ui/solo';
import type { Outputs } from '@/server/api/root';
import { NewPassword, signInAndGo } from './password';
import { ProviderButton } from './provider-button';
import { Register, RETURNING } from './register';

interface JoinProps {
  secret: string;
  signedInAs?: string;
  provider?: string;
}

/** The page of every single-use link: the first administrator's, an invitation, or a reset. */
export function Join({ secret, signedInAs, provider }: JoinProps) {
  const query = useQuery(useTRPC().links.describe.queryOptions({ secret }));
  const link = query.data;
  if (getHttpStatus(query.error) === 404) {
    if (signedInAs && location.search.startsWith(RETURNING)) redirect('/');
    return (
      <Solo
        title="This link no longer works"
        lead="It has been used, has expired or was withdrawn. Ask for a new one."
      >
        <ButtonLink href="/">{signedInAs ? 'Go to your workspaces' : 'Sign in'}</ButtonLink>
      </Solo>
    );
  }
  if (!link) {
    return (
      <Solo title="Opening your link">
        <Loaded query={query}>{() => null}</Loaded>
      </Solo>
    );
  }
  if (link.kind === 'reset')
    return <ChoosePassword secret={secret} email={link.email} provider={provider} />;
  if (link.kind === 'setup') {
    return (
      <Solo
        title="Create the first administrator"
        lead="This account looks after the others. You can invite colleagues once you are in."
      >
        <Register secret={secret} provider={provider} />
      </Solo>
    );
  }
  const invited = link.inviter ? `${link.inviter} has invited you` : 'You are invited';
  return (
    <Solo
      title={`Join ${link.workspace}`}
      lead={`${invited} as ${link.role}. ${ROLE_SUMMARY[link.role]}`}
    >
      {signedInAs ? (
        <Accept secret={secret} name={signedInAs} invitation={link} />
      ) : (
        <Register secret={secret} provider={provider} invited={link.email} />
      )}
      <p className="text-muted">
        {signedInAs ? 'Not you? ' : 'Have an account already? '}
        <Link className="link" href={`/sign-in?next=/join/${secret}`}>
          {signedInAs ? 'Sign in as someone else' : 'Sign in'}
        </Link>
      </p>
    </Solo>
  );
}

interface AcceptProps {
  secret: string;
  name: string;
  invitation: Extract<Outputs['links']['describe'], { kind: 'invitation' }>;
}

function Accept({ secret, name, invitation: { role, membership } }: AcceptProps) {
  const accept = useRequest(
    useTRPC().links.accept.mutationOptions({
      onSuccess: ({ workspaceId }) => location.assign(`/w/${workspaceId}`),
    }),
  );
  return (
    <>
      {membership && (
        <Notice title={`You are a member already, as ${membership.role}`}>
          {membership.isKept
            ? 'You keep that role, and this link stays unused for someone else.'
            : `Accepting changes your role to ${role}.`}
        </Notice>
      )}
      <ErrorNote error={accept.error} />
      <Button
        tone="primary"
        busy={accept.isPending || accept.isSuccess}
        onClick={() => accept.mutate({ secret })}
      >
        {!membership
          ? `Join as ${name}`
          : membership.isKept
            ? 'Open the workspace'
            : `Change my role to ${role}`}
      </Button>
    </>
  );
}

function ChoosePassword({
  secret,
  email,
  provider,
}: {
  secret: string;
  email: string;
  provider?: string;
}) {
  const trpc = useTRPCClient();
  const [password, setPassword] = useState('');
  const choose = useRequest({
    async mutationFn() {
      await trpc.links.choosePassword.mutate({ secret, password });
      await signInAndGo(email, password, '/');
    },
  });
  const connect = provider && (
    <ProviderButton destination={`/join/${secret}${RETURNING}`}>
      Continue with {provider}
    </ProviderButton>
  );
  // A password is of no use to an account that has no address to sign in with.
  if (!email) return <Solo title="Connect your sign-in again">{connect}</Solo>;
  return (
    <Solo title="Choose a new password" lead={`For ${email}.`}>
      {connect}
      <Form onSubmit={choose.mutate}>
        {/* Tells a password manager whose password this is. */}
        <input hidden readOnly autoComplete="username" value={email} />
        <NewPassword label="New password" value={password} onChange={setPassword} />
        <ErrorNote error={choose.error} />
        <Button
          type="submit"
          tone="primary"
          className="w-full"
          busy={choose.isPending || choose.isSuccess}
        >
          Save and sign in
        </Button>
      </Form>
    </Solo>
  );
}
