import { randomUUID } from 'node:crypto';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database, PrismaTables } from '../store/database';
import type { Link, LinkKind, Prisma } from '../store/generated/client';
import { hashSecret, newSecret } from './secrets';

const HOUR_MS = 60 * 60 * 1000;

/** One page serves every kind of link. The request log hides the secret that follows this path. */
export const LINK_PATH = '/join/';

type Details = Omit<Prisma.LinkUncheckedCreateInput, 'id' | 'kind' | 'secretHash' | 'expiresAt'>;

export async function createLink({ prisma }: Database, kind: LinkKind, details: Details = {}) {
  const secret = newSecret();
  const now = new Date();
  await prisma.link.deleteMany({ where: { expiresAt: { lt: now } } });
  const { id, expiresAt } = await prisma.link.create({
    data: {
      ...details,
      id: randomUUID(),
      kind,
      secretHash: hashSecret(secret),
      expiresAt: new Date(now.getTime() + LIMITS.linkHours[kind] * HOUR_MS),
    },
  });
  return { id, path: LINK_PATH + secret, expiresAt: expiresAt.toISOString() };
}

/**
 * Returns a second path to a link, for a mail. Only the hash of the first secret is kept, so it cannot
 * be sent later. Using either path uses up the link.
 */
export async function issueMailedSecret({ prisma }: Database, { id }: Link): Promise<string> {
  const secret = newSecret();
  await prisma.link.updateMany({ where: { id }, data: { mailedSecretHash: hashSecret(secret) } });
  return LINK_PATH + secret;
}

export function findLink({ prisma }: Database, secret: string): Promise<Link | null> {
  const hash = hashSecret(secret);
  return prisma.link.findFirst({
    where: {
      OR: [{ secretHash: hash }, { mailedSecretHash: hash }],
      expiresAt: { gt: new Date() },
    },
  });
}

export function deadLink(): PrecedentError {
  return new PrecedentError(
    'not-found',
    'This link has been used, has expired or was withdrawn. Ask for a new one.',
  );
}

/** Uses up a link. If two people use it at the same moment, this throws for one of them. */
export async function spendLink(tables: PrismaTables, link: Link): Promise<void> {
  const { count } = await tables.link.deleteMany({ where: { id: link.id } });
  if (count === 0) throw deadLink();
}

/** The link that creates the first administrator, for as long as there is none. */
export async function offerSetup(database: Database): Promise<string | undefined> {
  if (await database.prisma.user.findFirst({ where: { isAdministrator: true } })) return undefined;
  return (await createLink(database, 'setup')).path;
}
