import { cookies } from 'next/headers';
import { SignIn } from '@/components/team/sign-in/sign-in';
import { safeDestination } from '@/server/auth/destination';
import { describeCookie } from '@/server/auth/session-cookie';
import { singleSignOnName } from '@/server/environment';

export const metadata = { title: 'Sign in' };

export default async function Page(props: { searchParams: Promise<Record<string, unknown>> }) {
  const { next, error } = await props.searchParams;
  const refusal = (await cookies()).get(describeCookie('refusal').name);
  return (
    <SignIn
      destination={safeDestination(next)}
      provider={singleSignOnName()}
      failure={typeof error === 'string' ? error : undefined}
      reason={error === 'provider' ? refusal?.value : undefined}
    />
  );
}
