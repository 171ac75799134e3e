import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import type { Link } from '../store/generated/client';
import { presentView } from '../store/views';
import { may, type Role } from '../workspace/core/roles';
import { findRole } from '@/server/workspace/team/members/members';
import { createLink } from './links';

function openIn(workspaceId: string) {
  return { kind: 'invitation', workspaceId, expiresAt: { gt: new Date() } } as const;
}

/** `inviter` is null for a link made with the command, by someone who has the database itself. */
export async function invite(
  database: Database,
  workspaceId: string,
  { inviter, role, note }: { inviter: string | null; role: Role; note: string },
) {
  const open = await database.prisma.link.count({ where: openIn(workspaceId) });
  if (open >= LIMITS.openInvitations) {
    throw new PrecedentError(
      'too-large',
      `A workspace can have ${LIMITS.openInvitations} unused invitations. Withdraw some first.`,
    );
  }
  return createLink(database, 'invitation', { userId: inviter, workspaceId, role, note });
}

/** Whether a link is still valid. An invitation lapses when its maker loses the right to invite. */
export async function isLinkValid({ pool }: Database, { workspaceId, userId }: Link) {
  if (!workspaceId || !userId) return true;
  const role = await findRole(await presentView(pool, workspaceId), userId);
  return role !== undefined && may(role, 'manage');
}

export async function openInvitations(database: Database, workspaceId: string) {
  const links = await database.prisma.link.findMany({
    where: openIn(workspaceId),
    include: { user: { select: { name: true } } },
    orderBy: { createdAt: 'desc' },
  });
  const standing = await Promise.all(links.map((link) => isLinkValid(database, link)));
  return links
    .filter((_, index) => standing[index])
    .map(({ id, role, note, user, expiresAt }) => ({
      id,
      role: role as Role,
      note,
      inviter: user?.name ?? null,
      expiresAt: expiresAt.toISOString(),
    }));
}

export async function withdrawInvitation({ prisma }: Database, workspaceId: string, id: string) {
  const { count } = await prisma.link.deleteMany({ where: { id, ...openIn(workspaceId) } });
  if (count === 0) throw new PrecedentError('not-found', 'There is no such invitation.');
}
