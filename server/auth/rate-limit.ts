import { LRUCache } from 'lru-cache';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { hashSecret } from './secrets';

const MINUTE_MS = 60_000;

/** Counts one attempt, and returns how many minutes to wait if that was one too many. */
async function countAttempt({ prisma }: Database, key: string, limit: number) {
  const now = Date.now();
  // Prisma runs this upsert as one INSERT ... ON CONFLICT, so simultaneous attempts all count.
  const { attempts, endsAt } = await prisma.rateLimit.upsert({
    where: { key },
    create: {
      key,
      attempts: 1,
      endsAt: new Date(now + LIMITS.signInFailures.windowMinutes * MINUTE_MS),
    },
    update: { attempts: { increment: 1 } },
  });
  if (attempts <= limit) return undefined;
  return Math.max(1, Math.ceil((endsAt.getTime() - Date.now()) / MINUTE_MS));
}

/** Counts an attempt against each counter in turn, and refuses at the first that is over its limit. */
export async function limitAttempts(
  database: Database,
  refusal: string,
  counters: readonly (readonly [name: string, limit: number])[],
): Promise<void> {
  await database.prisma.rateLimit.deleteMany({ where: { endsAt: { lt: new Date() } } });
  for (const [name, limit] of counters) {
    const minutes = await countAttempt(database, hashSecret(name), limit);
    if (minutes === undefined) continue;
    const wait = minutes === 1 ? 'a minute' : `${minutes} minutes`;
    throw new PrecedentError('rate-limited', `${refusal} Try again in ${wait}.`);
  }
}

/**
 * Guards a password check. An attempt is counted before it is made, so guesses sent together are
 * limited too, and is taken back if it succeeds. The narrowest count comes first: one address that
 * keeps guessing is stopped before it can lock the account for its real owner.
 */
export async function limitGuesses(
  database: Database,
  { account, address }: { account: string; address: string },
  attempt: () => Promise<boolean>,
): Promise<boolean> {
  const limits = LIMITS.signInFailures;
  const counters = [
    [`pair ${address} ${account}`, limits.pair],
    [`address ${address}`, limits.address],
    [`account ${account}`, limits.account],
  ] as const;
  await limitAttempts(database, 'Too many failed attempts.', counters);
  if (!(await attempt())) return false;
  for (const [name] of counters) {
    await database.prisma.rateLimit.updateMany({
      where: { key: hashSecret(name) },
      data: { attempts: { decrement: 1 } },
    });
  }
  return true;
}

// The launcher and Next each have a copy of this module, and must share the counts.
const shared = globalThis as { precedentRequests?: LRUCache<string, { count: number }> };
const recentRequests = (shared.precedentRequests ??= new LRUCache({ max: 10_000, ttl: MINUTE_MS }));

/** Stops a runaway script. Each process counts alone, which costs a request no query. */
export function limitRequests(userId: string): void {
  const recent = recentRequests.get(userId);
  if (!recent) recentRequests.set(userId, { count: 1 });
  else if (++recent.count > LIMITS.requestsPerMinute) {
    throw new PrecedentError(
      'rate-limited',
      `An account may make ${LIMITS.requestsPerMinute} requests a minute. Wait, then go on.`,
    );
  }
}
