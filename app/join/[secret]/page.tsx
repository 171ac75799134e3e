import { headers } from 'next/headers';
import { Join } from '@/components/team/sign-in/join';
import { authenticate } from '@/server/auth/authenticate';
import { singleSignOnName } from '@/server/environment';

export const metadata = { title: 'Welcome' };

export default async function Page({ params }: { params: Promise<{ secret: string }> }) {
  const caller = await authenticate(await headers());
  return (
    <Join secret={(await params).secret} signedInAs={caller?.name} provider={singleSignOnName()} />
  );
}
