import { useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Button } from '@/components/ui/button';
import { Form } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { EmailField, NameField } from './identity-fields';
import { NewPassword, signInAndGo } from './password';
import { ProviderButton } from './provider-button';

/** Marks the visit on which someone comes back from the provider to a link that they have used. */
export const RETURNING = '?returning';

interface RegisterProps {
  secret: string;
  provider?: string;
  /** The address that the invitation was mailed to. */
  invited?: string;
}

export function Register({ secret, provider, invited = '' }: RegisterProps) {
  const trpc = useTRPCClient();
  const [name, setName] = useState('');
  const [email, setEmail] = useState(invited);
  const [password, setPassword] = useState('');
  const register = useRequest({
    async mutationFn() {
      const { workspaceId } = await trpc.links.register.mutate({ secret, name, email, password });
      await signInAndGo(email, password, workspaceId ? `/w/${workspaceId}` : '/');
    },
  });
  return (
    <>
      {provider && (
        <ProviderButton destination={`/join/${secret}${RETURNING}`}>
          Continue with {provider}
        </ProviderButton>
      )}
      <Form onSubmit={register.mutate}>
        <NameField value={name} onChange={setName} />
        <EmailField value={email} onChange={setEmail} hint="You sign in with it." />
        <NewPassword label="Password" value={password} onChange={setPassword} />
        <ErrorNote error={register.error} />
        <Button
          type="submit"
          tone="primary"
          className="w-full"
          busy={register.isPending || register.isSuccess}
        >
          Create account
        </Button>
      </Form>
    </>
  );
}
