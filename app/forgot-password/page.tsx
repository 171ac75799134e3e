import { connection } from 'next/server';
import { ForgotPassword } from '@/components/team/sign-in/forgot-password';
import { isMailOn } from '@/server/environment';

export const metadata = { title: 'Forgot your password?' };

export default async function Page() {
  // The setting is that of the running server, so the page must not be rendered at build time.
  await connection();
  return <ForgotPassword isMailOn={isMailOn()} />;
}
