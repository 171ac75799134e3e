/** Sends the mail that is due, and tries again until the mail server has taken it. */
import { logger } from '@/server/logger';
import type { Database } from '@/server/store/database';
import type { Mail } from '@/server/store/generated/client';
import { composeMail } from './compose';
import { type MailSettings, sendLetter } from './smtp';

/** The waits after the first failures. The last one is repeated for as long as it takes. */
const RETRY_SECONDS = [5, 15, 30, 60, 120, 300];
/** Mail servers limit the connections from one client. */
const AT_ONCE = 4;
const MAILS_PER_JOB = 40;

const findRetryTime = (attempts: number) =>
  new Date(Date.now() + 1000 * (RETRY_SECONDS[attempts] ?? RETRY_SECONDS.at(-1)!));

const isDue = () => ({ dueAt: { lte: new Date() } });

export async function hasDueMail({ prisma }: Database): Promise<boolean> {
  return (await prisma.mail.findFirst({ where: isDue(), select: { id: true } })) !== null;
}

async function attempt(
  database: Database,
  settings: MailSettings,
  mail: Mail,
  signal: AbortSignal,
) {
  const { prisma } = database;
  const { id, kind, attempts, userId } = mail;
  // The next attempt is booked first, so that a worker which dies here loses nothing.
  const { count } = await prisma.mail.updateMany({
    where: { id, attempts },
    data: { attempts: attempts + 1, dueAt: findRetryTime(attempts) },
  });
  if (count === 0) return;
  const letter = await composeMail(database, mail, settings.siteUrl);
  const failure = letter && (await sendLetter(settings, { ...letter, id }, signal));
  if (failure) {
    logger.warn({ mail: id, kind, code: failure.code, cause: failure.message }, 'mail not sent');
    const dueAt = failure.isFinal ? null : findRetryTime(attempts);
    await prisma.mail.updateMany({ where: { id }, data: { dueAt, error: failure.message } });
    return;
  }
  // Earlier refusals are forgotten once a mail has reached the same person.
  const refused = letter && userId ? [{ userId, dueAt: null }] : [];
  await prisma.mail.deleteMany({ where: { OR: [{ id }, ...refused] } });
}

export async function sendDueMail(database: Database, settings: MailSettings, signal: AbortSignal) {
  const due = await database.prisma.mail.findMany({
    where: isDue(),
    orderBy: { dueAt: 'asc' },
    take: MAILS_PER_JOB,
  });
  async function sendInTurn() {
    for (let mail = due.shift(); mail && !signal.aborted; mail = due.shift()) {
      const { id } = mail;
      await attempt(database, settings, mail, signal).catch((err: unknown) =>
        logger.error({ err, mail: id }, 'mail failed'),
      );
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, sendInTurn));
}
