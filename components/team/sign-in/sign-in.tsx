'use client';
import { useMutation } from '@tanstack/react-query';
import Link from 'next/link';
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { OnceLive } from '@/components/ui/once-live';
import { Solo } from '@/components/ui/solo';
import { EmailField } from './identity-fields';
import { signInAndGo } from './password';
import { ProviderButton } from './provider-button';

/** The address carries only a code, so that no link can put words of its own on this page. */
const FAILURES = new Map([
  [
    'forbidden',
    'You have no account here yet. Ask an owner of a workspace for an invitation link.',
  ],
  ['not-found', 'That link has been used or has expired. Ask for a new one.'],
  ['conflict', 'That sign-in is connected to another account already.'],
  [
    'bad-input',
    'Your email address has an account already. Sign in with its password, then connect single sign-on under Your account.',
  ],
  [
    'changed-subject',
    'Your email address has an account that is connected to another sign-in. Ask an administrator for a reset link, with which you can connect this one.',
  ],
  ['provider', 'The sign-in provider did not let you in.'],
]);
const OTHER_FAILURE = 'Signing in did not go through. Try again, or tell an administrator.';

interface SignInProps {
  destination: string;
  provider?: string;
  failure?: string;
  /** The provider's own words, if it refused. */
  reason?: string;
}

export function SignIn({ destination, provider, failure, reason }: SignInProps) {
  const [email, setEmail] = useState('');
  const [password, setPassword] = useState('');
  const attempt = useMutation({ mutationFn: () => signInAndGo(email, password, destination) });
  return (
    <OnceLive>
      <Solo title="Sign in">
        {failure && attempt.isIdle && (
          <Notice tone="bad">
            {FAILURES.get(failure) ?? OTHER_FAILURE}
            {reason && <p>It said: {reason}</p>}
          </Notice>
        )}
        {provider && (
          <ProviderButton destination={destination}>Continue with {provider}</ProviderButton>
        )}
        <Form onSubmit={attempt.mutate}>
          <EmailField value={email} onChange={setEmail} />
          <Input
            label="Password"
            type="password"
            autoComplete="current-password"
            required
            value={password}
            onChange={(event) => setPassword(event.target.value)}
          />
          <ErrorNote error={attempt.error} />
          <Button
            type="submit"
            tone="primary"
            className="w-full"
            busy={attempt.isPending || attempt.isSuccess}
          >
            Sign in
          </Button>
        </Form>
        <div className="space-y-1.5 text-xs text-muted">
          <p>New here? Open the invitation link that a colleague sent you.</p>
          <p>Just installed Precedent? Open the one-time link that it printed when it started.</p>
          <p>
            <Link className="link" href="/forgot-password">
              Forgot your password?
            </Link>
          </p>
        </div>
      </Solo>
    </OnceLive>
  );
}
