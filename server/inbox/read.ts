/** One person's inbox, across all their workspaces. */
import { listPeople } from '@/server/auth/people';
import type { Database } from '@/server/store/database';
import type { Notice } from '@/server/store/generated/client';
import { presentView } from '@/server/store/views';
import { describeNotices } from '@/server/workspace/notices/describe';
import { NOTICE_PARAMETER, type NoticeKind } from '@/server/workspace/notices/notice';
import { findRole } from '@/server/workspace/team/members/members';
import { loadSettings } from '@/server/workspace/team/settings/settings';

interface ShownNotice {
  readonly id: string;
  readonly kind: NoticeKind;
  readonly workspace: string;
  readonly workspaceName: string;
  readonly title: string;
  readonly details: string[];
  /** The address of the page to go to, from the root of the site. Opening it marks the notice as read. */
  readonly path: string;
  readonly time: string;
  readonly isRead: boolean;
}

/** Whose notices, and optionally of which workspace alone. */
export interface InboxScope {
  readonly userId: string;
  readonly workspaceId?: string;
}

async function showWorkspaceNotices(
  database: Database,
  { userId, workspaceId: workspace }: Required<InboxScope>,
  notices: readonly Notice[],
): Promise<ShownNotice[]> {
  const view = await presentView(database.pool, workspace);
  if (!(await findRole(view, userId))) return [];
  const [people, settings] = await Promise.all([listPeople(database, view), loadSettings(view)]);
  const sources = notices.map((notice) => ({ ...notice, kind: notice.kind as NoticeKind }));
  const names = new Map(people.map(({ id, name }) => [id, name]));
  const words = await describeNotices(view, names, sources);
  return sources.map(({ id, kind, createdAt, readAt }, at) => {
    const { link, title, details } = words[at]!;
    return {
      ...{ id, kind, workspace, workspaceName: settings.name, title, details },
      path: `/w/${workspace}${link}${link.includes('?') ? '&' : '?'}${NOTICE_PARAMETER}=${id}`,
      time: createdAt.toISOString(),
      isRead: readAt !== null,
    };
  });
}

/** Puts one person's notices into words, in the same order. Those of a workspace that they have left are dropped. */
export async function showNotices(database: Database, userId: string, notices: readonly Notice[]) {
  const shown = new Map<string, ShownNotice>();
  for (const workspaceId of new Set(notices.map((notice) => notice.workspaceId))) {
    const own = notices.filter((notice) => notice.workspaceId === workspaceId);
    for (const notice of await showWorkspaceNotices(database, { userId, workspaceId }, own))
      shown.set(notice.id, notice);
  }
  return notices.flatMap(({ id }) => shown.get(id) ?? []);
}

export async function listNotices(
  database: Database,
  scope: InboxScope,
  { unread, cursor, limit }: { unread: boolean; cursor?: string | null; limit: number },
) {
  // Prisma's cursor includes the row that it names, so that row starts the next page.
  const rows = await database.prisma.notice.findMany({
    where: { ...scope, isHeld: false, ...(unread && { readAt: null }) },
    orderBy: [{ createdAt: 'desc' }, { position: 'desc' }, { id: 'desc' }],
    ...(cursor && { cursor: { id: cursor } }),
    take: limit + 1,
  });
  return {
    items: await showNotices(database, scope.userId, rows.slice(0, limit)),
    nextCursor: rows[limit]?.id ?? null,
  };
}

/** Counts the unread notices of each workspace that has any. */
export async function countUnread({ prisma }: Database, scope: InboxScope) {
  const groups = await prisma.notice.groupBy({
    by: 'workspaceId',
    where: { ...scope, isHeld: false, readAt: null },
    _count: true,
  });
  return groups.map(({ workspaceId, _count }) => ({ workspace: workspaceId, unread: _count }));
}

/** Without `ids`, it marks every notice up to `until`, so that one which has just come stays unread. */
export async function markNotices(
  { prisma }: Database,
  scope: InboxScope,
  { ids, until, isRead }: { ids?: string[]; until?: string; isRead: boolean },
): Promise<number> {
  const { count } = await prisma.notice.updateMany({
    where: {
      ...scope,
      isHeld: false,
      id: ids && { in: ids },
      createdAt: until && { lte: until },
      readAt: isRead ? null : { not: null },
    },
    data: { readAt: isRead ? new Date() : null },
  });
  return count;
}
