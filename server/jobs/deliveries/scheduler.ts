import { setTimeout as sleep } from 'node:timers/promises';
import type { AddJobFunction } from 'graphile-worker';
import type { Environment } from '@/server/environment';
import { LIMITS } from '@/server/limits';
import { logger } from '@/server/logger';
import { hasDueMail } from '@/server/mail/send';
import type { Database } from '@/server/store/database';
import { listBacklogs } from '@/server/store/log/notice-cursors';
import { listDueWebhooks } from '@/server/webhooks/deliver';
import { followLog } from './follow-log';

const ROUND_MS = 1000;
/** A workspace whose step has failed is left alone for this long, so that it does not fill the server's log. */
const REST_MS = 10_000;
const CLEAN_UP_MS = 60 * 60 * 1000;

const subtractDays = (days: number) => new Date(Date.now() - days * 24 * 60 * 60 * 1000);

async function deleteOldRows({ prisma }: Database): Promise<void> {
  await prisma.notice.deleteMany({ where: { createdAt: { lt: subtractDays(LIMITS.noticeDays) } } });
  const createdAt = { lt: subtractDays(LIMITS.deliveryDays) };
  await prisma.mail.deleteMany({ where: { createdAt } });
  await prisma.webhookDelivery.deleteMany({ where: { createdAt, dueAt: null } });
}

/**
 * A job's key lets only one job work on a webhook, or on the mail, at a time. If one is running, no
 * other is added. That is safe here, because the next round adds one if anything is still due.
 */
async function addDueJobs(database: Database, sendsMail: boolean, addJob: AddJobFunction) {
  const jobKeyMode = 'unsafe_dedupe';
  if (sendsMail && (await hasDueMail(database)))
    await addJob('mail', {}, { jobKey: 'mail', jobKeyMode, priority: -1 });
  for (const id of await listDueWebhooks(database))
    await addJob('webhook', { id }, { jobKey: `webhook:${id}`, jobKeyMode });
}

/** Follows the logs and queues what is due, until the signal fires. It never rejects. */
export async function scheduleDeliveries(
  database: Database,
  environment: Environment,
  addJob: AddJobFunction,
  signal: AbortSignal,
): Promise<void> {
  const sendsMail = environment.SMTP_URL !== undefined;
  const restingUntil = new Map<string, number>();
  let cleanedAt = 0;

  async function runRound() {
    for (const backlog of await listBacklogs(database.pool)) {
      const { workspace } = backlog;
      if (signal.aborted || (restingUntil.get(workspace) ?? 0) > Date.now()) continue;
      restingUntil.delete(workspace);
      await followLog(database, backlog, { sendsMail }).catch((err: unknown) => {
        logger.error({ err, workspace }, 'could not make notices');
        restingUntil.set(workspace, Date.now() + REST_MS);
      });
    }
    await addDueJobs(database, sendsMail, addJob);
    if (Date.now() - cleanedAt < CLEAN_UP_MS) return;
    cleanedAt = Date.now();
    await deleteOldRows(database);
  }

  while (!signal.aborted) {
    await runRound().catch((err: unknown) => logger.error({ err }, 'could not queue deliveries'));
    await sleep(ROUND_MS, undefined, { signal }).catch(() => {});
  }
}
