import { useMutation } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import { signIn } from 'next-auth/react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';

interface ProviderButtonProps {
  /** The page to come back to. The server also reads from it what the visitor came to do. */
  destination: string;
  className?: string;
  children: ReactNode;
}

/** Leaves for the OpenID Connect provider. */
export function ProviderButton({ destination, className, children }: ProviderButtonProps) {
  const leave = useMutation({ mutationFn: () => signIn('oidc', { callbackUrl: destination }) });
  return (
    <Button
      icon={KeyRound}
      className={className}
      busy={leave.isPending}
      onClick={() => leave.mutate()}
    >
      {children}
    </Button>
  );
}
