/** Decides when notices go out by mail, as each person has chosen. */
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { GivenNotice } from '@/server/inbox/record';
import type { Database, PrismaTables } from '@/server/store/database';
import { findNextDigestTime, isTimeZone } from './digest-time';

export const mailPreferenceSchema = z.object({
  timing: z.enum(['at-once', 'daily', 'never']),
  hour: z.int().min(0).max(23).default(8),
  timeZone: z
    .string()
    .max(100)
    .refine(isTimeZone, 'Name a time zone, such as Europe/Lisbon.')
    .default('UTC'),
});
type MailPreference = z.infer<typeof mailPreferenceSchema>;

/** A digest that is due this soon may be on its way already, so nothing more is added to it. */
const DIGEST_CLOSES_MS = 5000;

async function loadPreference(tables: PrismaTables, userId: string): Promise<MailPreference> {
  const stored = await tables.mailPreference.findUnique({ where: { userId } });
  return mailPreferenceSchema.parse(stored ?? { timing: 'at-once' });
}

async function scheduleOwnMail(
  tables: PrismaTables,
  userId: string,
  given: readonly GivenNotice[],
) {
  const { timing, hour, timeZone } = await loadPreference(tables, userId);
  // A notice that has only grown is worth a line in a digest, but not a mail of its own.
  const notices = timing === 'daily' ? given : given.filter(({ isRepeat }) => !isRepeat);
  if (timing === 'never' || notices.length === 0) return;
  const soon = new Date(Date.now() + DIGEST_CLOSES_MS);
  const mail =
    timing === 'daily'
      ? ({ userId, kind: 'digest', dueAt: findNextDigestTime(soon, hour, timeZone) } as const)
      : ({ userId, kind: 'notices', dueAt: new Date() } as const);
  const waiting = timing === 'daily' ? await tables.mail.findFirst({ where: mail }) : null;
  const { id } = waiting ?? (await tables.mail.create({ data: { ...mail, id: randomUUID() } }));
  await tables.notice.updateMany({
    where: { id: { in: notices.map((notice) => notice.id) } },
    data: { mailId: id },
  });
}

/** Notices that one person gets together go in one mail. */
export async function scheduleMail(tables: PrismaTables, given: readonly GivenNotice[]) {
  for (const userId of new Set(given.map((notice) => notice.userId))) {
    const own = given.filter((notice) => notice.userId === userId);
    await scheduleOwnMail(tables, userId, own);
  }
}

/** Returns someone's choice, and why their latest mail has not gone, if it has not. */
export async function describeMailPreference({ prisma }: Database, userId: string) {
  const failed = await prisma.mail.findFirst({
    where: { userId, error: { not: null } },
    orderBy: { createdAt: 'desc' },
  });
  return { ...(await loadPreference(prisma, userId)), failure: failed?.error ?? null };
}

/** The new choice also applies to the unread notices whose mail has not gone yet. */
export function setMailPreference({ prisma }: Database, userId: string, chosen: MailPreference) {
  return prisma.$transaction(async (tables) => {
    await tables.mailPreference.upsert({
      where: { userId },
      create: { userId, ...chosen },
      update: chosen,
    });
    const waiting = await tables.notice.findMany({
      where: { userId, mailId: { not: null }, readAt: null },
    });
    await tables.mail.deleteMany({ where: { userId } });
    const notices = waiting.map(({ id }) => ({ id, userId, isRepeat: false }));
    await scheduleOwnMail(tables, userId, notices);
  });
}
