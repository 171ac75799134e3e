/** Sends the deliveries that are due, and tries again after a failure. */
import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@/server/logger';
import type { Database } from '@/server/store/database';
import type { Webhook, WebhookDelivery } from '@/server/store/generated/client';
import { signMessage, writeBody } from './message';
import { post, type PostOptions } from './post';

const [MINUTE, HOUR] = [60, 3600];
/** The wait after each failure, in seconds. After the last, about three days on, a delivery is given up. */
const RETRY_SECONDS = [
  ...[5, 20, MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE],
  ...[1, 2, 4, 8, 12, 24, 24].map((hours) => hours * HOUR),
];
const DELIVERIES_PER_JOB = 20;
/** Deliveries go in order, but one that the receiver is slow to answer holds up the next only this long. */
const PATIENCE_MS = 500;

const isDue = () => ({ dueAt: { lte: new Date() } });
const addSeconds = (seconds: number) => new Date(Date.now() + seconds * 1000);

/** The ids of the webhooks that have a delivery due. */
export async function listDueWebhooks({ prisma }: Database): Promise<string[]> {
  const groups = await prisma.webhookDelivery.groupBy({ by: 'webhookId', where: isDue() });
  return groups.map(({ webhookId }) => webhookId);
}

async function attempt(
  database: Database,
  webhook: Webhook,
  delivery: WebhookDelivery,
  options: PostOptions,
): Promise<void> {
  const { prisma } = database;
  const { id, attempts } = delivery;
  const wait = RETRY_SECONDS[attempts];
  // The next attempt is booked first, so that a worker which dies here loses nothing.
  const { count } = await prisma.webhookDelivery.updateMany({
    where: { id, attempts },
    data: { attempts: attempts + 1, attemptedAt: new Date(), dueAt: addSeconds(wait ?? MINUTE) },
  });
  if (count === 0) return;
  const body = await writeBody(database, webhook, delivery);
  const headers = signMessage(webhook, delivery, body);
  const result = await post(new URL(webhook.url), { headers, body }, options);
  const dueAt = result.error === null || wait === undefined ? null : addSeconds(wait);
  await prisma.webhookDelivery.updateMany({ where: { id }, data: { ...result, dueAt } });
}

export async function sendDueDeliveries(database: Database, id: string, options: PostOptions) {
  const webhook = await database.prisma.webhook.findUnique({
    where: { id },
    include: {
      deliveries: {
        where: isDue(),
        orderBy: [{ dueAt: 'asc' }, { position: 'asc' }],
        take: DELIVERIES_PER_JOB,
      },
    },
  });
  const attempts: Promise<void>[] = [];
  for (const delivery of webhook?.deliveries ?? []) {
    if (options.signal?.aborted) break;
    const sent = attempt(database, webhook!, delivery, options).catch((err: unknown) =>
      logger.error({ err, delivery: delivery.id }, 'webhook failed'),
    );
    attempts.push(sent);
    await Promise.race([sent, sleep(PATIENCE_MS, undefined, { ref: false })]);
  }
  await Promise.all(attempts);
}
