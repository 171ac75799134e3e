import { randomUUID } from 'node:crypto';
import { append } from '../store/append';
import type { Database, PrismaTables } from '../store/database';
import type { Link } from '../store/generated/client';
import { lockAdministrators } from '../store/log/locks';
import { presentView } from '../store/views';
import { coversRole, type Role } from '../workspace/core/roles';
import { admitInvitedMember } from '@/server/workspace/team/members/commands';
import { findRole } from '@/server/workspace/team/members/members';
import { addAccount, type NewAccount } from './accounts';
import { describeInvitation, isLinkValid } from './invitations';
import { deadLink, findLink, spendLink } from './links';
import { hashPassword, storePassword } from './passwords';

type LinkDescription =
  | { kind: 'setup' }
  | { kind: 'reset'; email: string }
  | {
      kind: 'invitation';
      workspace: string;
      role: Role;
      inviter: string | null;
      /** The address that it was mailed to. */
      email?: string;
      /** For someone who is a member already: their role, and whether accepting leaves it as it is. */
      membership?: { role: Role; isKept: boolean };
    };

async function standingLink(database: Database, secret: string, kinds: readonly Link['kind'][]) {
  const link = await findLink(database, secret);
  if (link && kinds.includes(link.kind) && (await isLinkValid(database, link))) return link;
  throw deadLink();
}

/**
 * Describes a link without using it up, because chat and mail programs open links too. `userId` is
 * whoever is signed in.
 */
export async function describeLink(
  database: Database,
  secret: string,
  userId?: string,
): Promise<LinkDescription> {
  const link = await standingLink(database, secret, ['setup', 'invitation', 'reset']);
  if (link.kind === 'setup') return { kind: 'setup' };
  if (link.kind === 'reset') {
    const user = await database.prisma.user.findUnique({ where: { id: link.userId! } });
    return { kind: 'reset', email: user?.email ?? '' };
  }
  const invitation = await describeInvitation(database, link);
  const role = await findRole(await presentView(database.pool, link.workspaceId!), userId ?? null);
  return {
    kind: 'invitation',
    ...invitation,
    email: link.email ?? undefined,
    membership: role && { role, isKept: coversRole(role, invitation.role) },
  };
}

/** The link, the new account if there is one, and the membership all commit together. */
async function admit(database: Database, link: Link, member: string, account?: NewAccount) {
  const input = { member, role: link.role as Role };
  const request = { command: admitInvitedMember, input, actor: member, id: randomUUID() };
  await append(database, link.workspaceId!, request, async (tables) => {
    await spendLink(tables, link);
    if (account) await addAccount(tables, account);
  });
}

/**
 * Every start of the server prints its own set-up link. The first one used deletes all the others.
 */
async function addFirstAdministrator(tables: PrismaTables, link: Link, account: NewAccount) {
  await lockAdministrators(tables);
  await spendLink(tables, link);
  await tables.link.deleteMany({ where: { kind: 'setup' } });
  await addAccount(tables, { ...account, isAdministrator: true });
}

/** Makes an account for the holder of a set-up link or an invitation. */
export async function register(
  database: Database,
  secret: string,
  { password, ...person }: Pick<NewAccount, 'name' | 'email' | 'identity'> & { password?: string },
): Promise<{ userId: string; workspaceId: string | null }> {
  const link = await standingLink(database, secret, ['setup', 'invitation']);
  const passwordHash = password === undefined ? undefined : await hashPassword(password);
  const account = { ...person, id: randomUUID(), passwordHash };
  if (link.kind === 'invitation') await admit(database, link, account.id, account);
  else await database.prisma.$transaction((tables) => addFirstAdministrator(tables, link, account));
  return { userId: account.id, workspaceId: link.workspaceId };
}

/**
 * Gives an existing account the invited role. A member whose role already allows as much keeps it, and
 * the link then stays unused, so that an owner who tries their own link loses nothing.
 */
export async function acceptInvitation(database: Database, secret: string, userId: string) {
  const link = await standingLink(database, secret, ['invitation']);
  const [workspaceId, invited] = [link.workspaceId!, link.role as Role];
  const role = await findRole(await presentView(database.pool, workspaceId), userId);
  if (role && coversRole(role, invited)) return { workspaceId, role };
  await admit(database, link, userId);
  return { workspaceId, role: invited };
}

export async function choosePassword(database: Database, secret: string, password: string) {
  const link = await standingLink(database, secret, ['reset']);
  const passwordHash = await hashPassword(password);
  await database.prisma.$transaction(async (tables) => {
    await spendLink(tables, link);
    await storePassword(tables, link.userId!, passwordHash);
  });
}
