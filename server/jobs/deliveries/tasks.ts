/** The jobs of the deliveries' lane. */
import type { RunnerOptions, TaskList } from 'graphile-worker';
import type { Environment } from '@/server/environment';
import { logger } from '@/server/logger';
import { sendDueMail } from '@/server/mail/send';
import type { Database } from '@/server/store/database';
import { loadSiteUrl } from '@/server/store/site-url';
import { sendDueDeliveries } from '@/server/webhooks/deliver';

/** Mail takes one slot, and so does each webhook. A slot costs nothing while it waits. */
const SLOTS = 64;

/** A job never fails, because the scheduler adds another for as long as something is due. */
const report = (err: unknown) => logger.error({ err }, 'delivery job failed');

export function describeDeliveryLane(database: Database, environment: Environment): RunnerOptions {
  const { SMTP_URL: smtpUrl, MAIL_FROM: from, PRECEDENT_WEBHOOK_HOSTS: allowed } = environment;
  const tasks: TaskList = {
    webhook: (payload, { abortSignal: signal }) =>
      sendDueDeliveries(database, (payload as { id: string }).id, { allowed, signal }).catch(
        report,
      ),
  };
  if (smtpUrl) {
    tasks.mail = (_, { abortSignal }) =>
      loadSiteUrl(database)
        .then((siteUrl) => sendDueMail(database, { smtpUrl, from, siteUrl }, abortSignal))
        .catch(report);
  }
  // With a local queue the lane polls the database once, and not once for each slot.
  return {
    taskList: tasks,
    concurrency: SLOTS,
    preset: { worker: { localQueue: { size: SLOTS } } },
  };
}
