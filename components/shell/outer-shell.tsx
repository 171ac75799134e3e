import Link from 'next/link';
import type { ReactNode } from 'react';
import { InboxLink } from '@/components/notices/inbox-link';
import { Logo } from '@/components/ui/logo';
import { OnceLive } from '@/components/ui/once-live';
import { AccountMenu, type SignedInPerson } from './account-menu';

/** The frame of the pages that belong to no workspace. */
export function OuterShell({ me, children }: { me: SignedInPerson; children: ReactNode }) {
  return (
    <>
      <header className="border-b bg-surface">
        <div className="mx-auto flex h-14 max-w-5xl items-center gap-2 px-4 sm:px-8">
          <Link href="/" className="flex">
            <Logo />
          </Link>
          <div className="ml-auto">
            <OnceLive>
              <InboxLink />
            </OnceLive>
          </div>
          <div className="max-w-52 min-w-0">
            <OnceLive>
              <AccountMenu me={me} />
            </OnceLive>
          </div>
        </div>
      </header>
      <main>
        <OnceLive>{children}</OnceLive>
      </main>
    </>
  );
}
