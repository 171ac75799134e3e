import { randomUUID } from 'node:crypto';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { findLiveToken } from '../store/hot-paths/callers';
import type { Caller } from './caller';
import { hashSecret, newSecret } from './secrets';

/** Lets people and secret scanners recognise a token. */
const PREFIX = 'prec_';
const DAY_MS = 24 * 60 * 60 * 1000;
/** A token's last use is recorded no more often than this, so that most requests write nothing. */
const LAST_USE_PRECISION_MS = 60_000;

export interface TokenRequest {
  readonly name: string;
  readonly canWrite: boolean;
  readonly onlyDecides?: boolean;
  readonly workspaceId: string | null;
  /** Null for a token that lasts until it is revoked. */
  readonly days: number | null;
}

/** The secret is returned this once. Only its hash is kept. */
export async function createToken(
  { prisma }: Database,
  userId: string,
  { days, ...token }: TokenRequest,
): Promise<{ id: string; secret: string }> {
  if ((await prisma.apiToken.count({ where: { userId } })) >= LIMITS.tokensPerAccount) {
    throw new PrecedentError(
      'too-large',
      `An account can hold ${LIMITS.tokensPerAccount} tokens. Revoke one first.`,
    );
  }
  // Logging a decision is a change.
  const canWrite = token.canWrite || token.onlyDecides === true;
  const id = randomUUID();
  const secret = PREFIX + newSecret();
  const expiresAt = days === null ? null : new Date(Date.now() + days * DAY_MS);
  await prisma.apiToken.create({
    data: { ...token, canWrite, id, userId, secretHash: hashSecret(secret), expiresAt },
  });
  return { id, secret };
}

export async function listTokens({ prisma }: Database, userId: string) {
  const tokens = await prisma.apiToken.findMany({
    where: { userId },
    orderBy: { createdAt: 'desc' },
  });
  return tokens.map(({ id, name, canWrite, onlyDecides, workspaceId, expiresAt, lastUsedAt }) => ({
    id,
    name,
    canWrite,
    onlyDecides,
    workspaceId,
    expired: expiresAt !== null && expiresAt < new Date(),
    expiresAt: expiresAt?.toISOString() ?? null,
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  }));
}

export async function revokeToken({ prisma }: Database, userId: string, id: string): Promise<void> {
  const { count } = await prisma.apiToken.deleteMany({ where: { id, userId } });
  if (count === 0) throw new PrecedentError('not-found', 'There is no such token.');
}

export async function findTokenCaller(
  { pool, prisma }: Database,
  secret: string,
): Promise<Caller | null> {
  const found = await findLiveToken(pool, hashSecret(secret));
  if (!found) return null;
  const { userId, name, lastUsedAt, ...token } = found;
  const now = new Date();
  if (lastUsedAt === null || now.getTime() - lastUsedAt.getTime() >= LAST_USE_PRECISION_MS) {
    await prisma.apiToken.updateMany({ where: { id: token.id }, data: { lastUsedAt: now } });
  }
  return { userId, name, isAdministrator: false, credential: { kind: 'token', ...token } };
}
