'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import {
  AtSign,
  Check,
  CheckCheck,
  Flag,
  GitPullRequest,
  Inbox,
  ListChecks,
  type LucideIcon,
  MessageSquareText,
  Rocket,
  Scale,
  Undo2,
  Wrench,
} from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { Button, ButtonLink } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Segments } from '@/components/ui/tabs';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import type { NoticeKind } from '@/server/workspace/notices/notice';
import { POLLED, useMarkNotices } from './use-inbox';

type ShownNotice = Outputs['inbox']['list']['items'][number];

const ICONS: Record<NoticeKind, LucideIcon> = {
  'review-requested': GitPullRequest,
  'changes-requested': Wrench,
  'review-given': MessageSquareText,
  mention: AtSign,
  dispute: Scale,
  'cases-assigned': ListChecks,
  'rule-flagged': Flag,
  'release-made': Rocket,
};

const VIEWS = [
  ['all', 'All'],
  ['unread', 'Unread'],
] as const;

export function InboxPage() {
  const [show, setShow] = useState<'all' | 'unread'>('all');
  const query = useInfiniteQuery(
    useTRPC().inbox.list.infiniteQueryOptions({ show }, { ...BY_CURSOR, ...POLLED }),
  );
  const mark = useMarkNotices();
  const notices = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <Page
      title="Inbox"
      lead="What needs you, and what has changed, in all your workspaces."
      back={{ href: '/', label: 'Workspaces' }}
      actions={<ButtonLink href="/account#mail">Mail settings</ButtonLink>}
    >
      <div className="flex flex-wrap items-center justify-between gap-2">
        <Segments label="Notices to show" value={show} options={VIEWS} onChange={setShow} />
        {notices.length > 0 && (
          <Button
            tone="ghost"
            icon={CheckCheck}
            onClick={() => mark.mutate({ until: notices[0]!.time })}
          >
            Mark all as read
          </Button>
        )}
      </div>
      <ErrorNote error={mark.error} />
      <Loaded query={query}>
        {() =>
          notices.length === 0 ? (
            <Empty icon={Inbox} title={show === 'all' ? 'Nothing here yet' : 'You are up to date'}>
              You are told here when someone asks for your review, mentions you or assigns you
              cases, and when a release is made.
            </Empty>
          ) : (
            <Rows aria-label="Notices">
              {notices.map((notice) => (
                <NoticeRow
                  key={notice.id}
                  notice={notice}
                  onToggle={() => mark.mutate({ ids: [notice.id], isRead: !notice.isRead })}
                />
              ))}
            </Rows>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Page>
  );
}

function NoticeRow({ notice, onToggle }: { notice: ShownNotice; onToggle: () => void }) {
  const { kind, title, details, path, workspaceName, time, isRead } = notice;
  const Icon = ICONS[kind];
  const toggle = `Mark as ${isRead ? 'unread' : 'read'}`;
  return (
    <Row className="relative flex items-start gap-3 hover:bg-sunken/60">
      <span
        className={clsx(
          'grid size-8 shrink-0 place-items-center rounded-full',
          isRead ? 'bg-sunken text-muted' : 'bg-accent text-on-accent',
        )}
      >
        <Icon aria-hidden className="size-4" />
      </span>
      <div className="min-w-0 flex-1 space-y-0.5">
        <Link
          href={path}
          prefetch={false}
          className={clsx('block after:absolute after:inset-0', !isRead && 'font-semibold')}
        >
          {!isRead && <span className="sr-only">Unread: </span>}
          {title}
        </Link>
        {details.map((text, at) => (
          <p key={at} className="line-clamp-4 text-muted">
            {text}
          </p>
        ))}
        <p className="text-xs text-muted">
          {workspaceName} · <Time value={time} />
        </p>
      </div>
      <Button
        tone="ghost"
        className="relative -mr-2"
        icon={isRead ? Undo2 : Check}
        title={toggle}
        aria-label={toggle}
        onClick={onToggle}
      />
    </Row>
  );
}
