import { InboxPage } from '@/components/notices/inbox-page';
import { OuterShell } from '@/components/shell/outer-shell';
import { signedInOrRedirect } from '../signed-in';

export const metadata = { title: 'Inbox' };

export default async function Page() {
  const { name, isAdministrator } = await signedInOrRedirect('/inbox');
  return (
    <OuterShell me={{ name, isAdministrator }}>
      <InboxPage />
    </OuterShell>
  );
}
