import { randomUUID } from 'node:crypto';
import { requireMail } from '../environment';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import type { Link } from '../store/generated/client';
import { presentView } from '../store/views';
import { may, type Role } from '../workspace/core/roles';
import { members } from '@/server/workspace/team/members/members';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { createLink } from './links';
import { limitAttempts } from './rate-limit';

function selectUnused(workspaceId: string) {
  return { kind: 'invitation', workspaceId, expiresAt: { gt: new Date() } } as const;
}

interface Invitation {
  /** Null for a link made with the command, by someone who has the database itself. */
  readonly inviter: string | null;
  readonly role: Role;
  readonly note: string;
  /** If it is given, the invitation is also sent there by mail. */
  readonly email?: string;
}

export async function invite(database: Database, workspaceId: string, invitation: Invitation) {
  const { inviter, role, note, email } = invitation;
  if ((await openInvitations(database, workspaceId)).length >= LIMITS.openInvitations) {
    throw new PrecedentError(
      'too-large',
      `A workspace can have ${LIMITS.openInvitations} unused invitations. Withdraw some first.`,
    );
  }
  if (email) {
    requireMail('Leave the address out, and send the link yourself.');
    await limitAttempts(database, 'Too many invitations by mail.', [
      [`invitations from ${inviter}`, LIMITS.mailedInvitations],
    ]);
  }
  const { position } = await presentView(database.pool, workspaceId);
  const mail = email
    ? { create: { id: randomUUID(), kind: 'invitation' as const, dueAt: new Date() } }
    : undefined;
  const details = { userId: inviter, workspaceId, role, note, email, position, mail };
  return createLink(database, 'invitation', details);
}

/**
 * Whether a link is still valid. An invitation lapses for good when its maker loses the right to
 * invite, so it counts only if their role is the one that they had when they made it.
 */
export async function isLinkValid({ pool }: Database, { workspaceId, userId, position }: Link) {
  if (!workspaceId || !userId) return true;
  const maker = await (await presentView(pool, workspaceId)).get(members, userId);
  return !!maker?.active && may(maker.role, 'manage') && maker.roleSince <= position;
}

export async function describeInvitation({ pool, prisma }: Database, link: Link) {
  const { name } = await loadSettings(await presentView(pool, link.workspaceId!));
  const inviter = link.userId ? await prisma.user.findUnique({ where: { id: link.userId } }) : null;
  return { workspace: name, role: link.role as Role, inviter: inviter?.name ?? null };
}

export async function openInvitations(database: Database, workspaceId: string) {
  const links = await database.prisma.link.findMany({
    where: selectUnused(workspaceId),
    include: { user: { select: { name: true } }, mail: true },
    orderBy: { createdAt: 'desc' },
  });
  const standing = await Promise.all(links.map((link) => isLinkValid(database, link)));
  return links
    .filter((_, index) => standing[index])
    .map(({ id, role, note, user, expiresAt, email, mail }) => ({
      id,
      role: role as Role,
      note,
      inviter: user?.name ?? null,
      expiresAt: expiresAt.toISOString(),
      email,
      /** Null once the mail has gone, or if there was none to send. */
      unsentMail: mail && { error: mail.error },
    }));
}

export async function withdrawInvitation({ prisma }: Database, workspaceId: string, id: string) {
  const { count } = await prisma.link.deleteMany({ where: { id, ...selectUnused(workspaceId) } });
  if (count === 0) throw new PrecedentError('not-found', 'There is no such invitation.');
}
