'use client';
import { Inbox } from 'lucide-react';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { useEffect } from 'react';
import { Badge } from '@/components/ui/badge';
import { number } from '@/components/ui/format';
import { NOTICE_PARAMETER } from '@/server/workspace/notices/notice';
import { useMarkNotices, useUnread } from './use-inbox';

/** Leads to the inbox. On a page that was opened from a notice, it also marks that notice as read. */
export function InboxLink() {
  const unread = useUnread();
  const opened = useSearchParams().get(NOTICE_PARAMETER);
  const { mutate: mark } = useMarkNotices();
  useEffect(() => {
    if (opened) mark({ ids: [opened] });
  }, [opened, mark]);
  return (
    <Link
      href="/inbox"
      aria-label={unread > 0 ? `Inbox, ${number(unread)} unread` : undefined}
      className="flex min-h-10 shrink-0 items-center gap-2.5 rounded-md px-2 font-medium text-muted hover:bg-sunken hover:text-ink md:min-h-8"
    >
      <Inbox aria-hidden className="size-4 shrink-0" />
      <span className="flex-1">Inbox</span>
      {unread > 0 && (
        <span className="rounded-full bg-accent px-1.5 text-xs text-on-accent tabular-nums">
          {number(unread)}
        </span>
      )}
    </Link>
  );
}

/** For a row of the workspace list. It shows nothing if all is read. */
export function UnreadBadge({ workspace }: { workspace: string }) {
  const unread = useUnread(workspace);
  return unread > 0 && <Badge tone="accent">{number(unread)} unread</Badge>;
}
