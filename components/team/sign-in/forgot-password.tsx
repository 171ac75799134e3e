'use client';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Button, ButtonLink } from '@/components/ui/button';
import { Form } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { OnceLive } from '@/components/ui/once-live';
import { Solo } from '@/components/ui/solo';
import { LIMITS } from '@/server/limits';
import { EmailField } from './identity-fields';

export function ForgotPassword({ isMailOn }: { isMailOn: boolean }) {
  const [email, setEmail] = useState('');
  const request = useRequest(useTRPC().links.requestReset.mutationOptions());
  return (
    <OnceLive>
      <Solo title="Forgot your password?">
        {!isMailOn ? (
          <p>
            This installation sends no mail. An administrator can give you a link to choose a new
            password.
          </p>
        ) : request.isSuccess ? (
          <Notice tone="good" title="Check your mail">
            If {email.trim()} has an account, a link to choose a new password is on its way. It
            works once, for {LIMITS.linkHours.reset} hours.
          </Notice>
        ) : (
          <Form onSubmit={() => request.mutate({ email })}>
            <EmailField value={email} onChange={setEmail} hint="The one that you sign in with." />
            <ErrorNote error={request.error} />
            <Button type="submit" tone="primary" className="w-full" busy={request.isPending}>
              Mail me a link
            </Button>
          </Form>
        )}
        <ButtonLink href="/sign-in">Back to signing in</ButtonLink>
      </Solo>
    </OnceLive>
  );
}
