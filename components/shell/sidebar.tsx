import clsx from 'clsx';
import { Menu, X } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { InboxLink } from '@/components/notices/inbox-link';
import { Button } from '@/components/ui/button';
import { Logo } from '@/components/ui/logo';
import { AccountMenu } from './account-menu';
import { Navigation } from './navigation';
import { useWorkspace } from './workspace';

/** A column on a wide screen, and a bar that unfolds on a narrow one. */
export function Sidebar() {
  const { name, me } = useWorkspace();
  const [unfolded, setUnfolded] = useState(false);
  return (
    <header className="shrink-0 border-b bg-surface md:w-56 md:border-r md:border-b-0 print:hidden">
      <div className="flex flex-col md:sticky md:top-0 md:h-dvh md:overflow-y-auto">
        <div className="flex items-center gap-x-3 gap-y-3 px-4 py-2 md:flex-col md:items-stretch md:px-5 md:pt-5 md:pb-3">
          <Link href="/" aria-label="Precedent: all workspaces" className="flex">
            <Logo />
          </Link>
          <p title={name} className="min-w-0 flex-1 truncate text-xs font-medium text-muted">
            {name}
          </p>
          <Button
            tone="ghost"
            icon={unfolded ? X : Menu}
            className="-mr-2 md:hidden"
            aria-label="Menu"
            aria-expanded={unfolded}
            onClick={() => setUnfolded(!unfolded)}
          />
        </div>
        <div
          className={clsx(
            'flex flex-1 flex-col justify-between gap-4 px-3 pb-3',
            !unfolded && 'max-md:hidden',
          )}
        >
          <Navigation onNavigate={() => setUnfolded(false)} />
          <div className="space-y-1">
            <InboxLink />
            <AccountMenu me={me} />
          </div>
        </div>
      </div>
    </header>
  );
}
