import { randomUUID } from 'node:crypto';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { findLiveSession } from '../store/hot-paths/callers';
import type { Caller } from './caller';
import { hashSecret, newSecret } from './secrets';

export const SESSION_SECONDS = LIMITS.sessionDays * 24 * 60 * 60;

/** Returns the secret that goes into the cookie. */
export async function startSession({ prisma }: Database, userId: string): Promise<string> {
  const secret = newSecret();
  const now = new Date();
  await prisma.session.deleteMany({ where: { userId, expiresAt: { lt: now } } });
  await prisma.session.create({
    data: {
      id: randomUUID(),
      secretHash: hashSecret(secret),
      userId,
      expiresAt: new Date(now.getTime() + SESSION_SECONDS * 1000),
    },
  });
  return secret;
}

export async function endSession({ prisma }: Database, secret: string): Promise<void> {
  await prisma.session.deleteMany({ where: { secretHash: hashSecret(secret) } });
}

export async function endOtherSessions({ prisma }: Database, userId: string, keptId: string) {
  const { count } = await prisma.session.deleteMany({ where: { userId, id: { not: keptId } } });
  return count;
}

export async function findSessionCaller(
  { pool }: Database,
  secret: string,
): Promise<Caller | null> {
  const session = await findLiveSession(pool, hashSecret(secret));
  if (!session) return null;
  const { id, ...user } = session;
  return { ...user, credential: { kind: 'session', id } };
}
