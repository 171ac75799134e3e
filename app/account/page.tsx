import { Account } from '@/components/team/account/account';
import { OuterShell } from '@/components/shell/outer-shell';
import { singleSignOnName } from '@/server/environment';
import { signedInOrRedirect } from '../signed-in';

export const metadata = { title: 'Your account' };

export default async function Page() {
  const { name, isAdministrator } = await signedInOrRedirect('/account');
  return (
    <OuterShell me={{ name, isAdministrator }}>
      <Account provider={singleSignOnName()} />
    </OuterShell>
  );
}
