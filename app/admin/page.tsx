import { Administration } from '@/components/team/administration/administration';
import { OuterShell } from '@/components/shell/outer-shell';
import { signedInOrRedirect } from '../signed-in';

export const metadata = { title: 'Administration' };

export default async function Page() {
  const { userId, name, isAdministrator } = await signedInOrRedirect('/admin');
  return (
    <OuterShell me={{ name, isAdministrator }}>
      <Administration myId={userId} />
    </OuterShell>
  );
}
