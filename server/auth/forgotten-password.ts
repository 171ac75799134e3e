import { randomUUID } from 'node:crypto';
import { requireMail } from '../environment';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { createLink } from './links';
import { limitAttempts } from './rate-limit';

/**
 * Queues a mail to an address. Nothing here looks for an account, so neither the answer, nor its
 * speed, nor the rate limit can tell whether the address has one.
 */
export async function requestPasswordReset(
  database: Database,
  { email, address }: { email: string; address: string },
): Promise<void> {
  requireMail('Ask an administrator for a link to choose a new password.');
  const limits = LIMITS.resetRequests;
  await limitAttempts(database, 'Too many requests for a new password.', [
    [`reset from ${address}`, limits.address],
    [`reset of ${email}`, limits.email],
  ]);
  await database.prisma.mail.create({
    data: { id: randomUUID(), kind: 'reset', address: email, dueAt: new Date() },
  });
}

/**
 * Decides what the mail to an address offers. Anyone may have asked for it, so the account stays as
 * it is until the link is used. An account that has only single sign-on gets no link, because a
 * password would outlive its removal at the provider.
 */
export async function offerPasswordReset(database: Database, email: string) {
  const user = await database.prisma.user.findUnique({
    where: { email },
    include: { identities: true },
  });
  if (!user) return undefined;
  if (!user.passwordHash && user.identities.length > 0) return { kind: 'single-sign-on' } as const;
  const { path } = await createLink(database, 'reset', { userId: user.id });
  return { kind: 'link', path } as const;
}
