/** The log of deliveries: what is waiting to be sent, and what became of the rest. */
import { randomUUID } from 'node:crypto';
import { PrecedentError } from '@/server/errors';
import type { Database, PrismaTables } from '@/server/store/database';
import type { Webhook, WebhookDelivery } from '@/server/store/generated/client';
import type { WebhookEvent } from '@/server/workspace/notices/webhook-events';
import { formatMessageId, TEST_TOPIC, writeBody } from './message';

export async function queueDeliveries(
  tables: PrismaTables,
  webhooks: readonly Webhook[],
  events: readonly WebhookEvent[],
): Promise<void> {
  const dueAt = new Date();
  const data = webhooks.flatMap(({ id: webhookId, topics, since }) =>
    events
      .filter(({ topic }) => topics.length === 0 || topics.includes(topic))
      .filter(({ position }) => position > since)
      .map((event) => ({ ...event, id: randomUUID(), webhookId, dueAt, createdAt: dueAt })),
  );
  if (data.length > 0) await tables.webhookDelivery.createMany({ data });
}

const noSuchDelivery = () => new PrecedentError('not-found', 'There is no such delivery.');

function showDelivery(delivery: WebhookDelivery) {
  const { id, topic, attempts, status, error, dueAt, attemptedAt, createdAt } = delivery;
  return {
    ...{ id, messageId: formatMessageId(id), event: topic, attempts, status, error },
    state: dueAt ? ('waiting' as const) : error ? ('failed' as const) : ('delivered' as const),
    createdAt: createdAt.toISOString(),
    attemptedAt: attemptedAt?.toISOString() ?? null,
    nextAttemptAt: dueAt?.toISOString() ?? null,
  };
}

export async function queueTestDelivery({ prisma }: Database, { id: webhookId }: Webhook) {
  const test = { topic: TEST_TOPIC, position: 0, count: 1, dueAt: new Date() };
  return showDelivery(
    await prisma.webhookDelivery.create({ data: { ...test, id: randomUUID(), webhookId } }),
  );
}

export async function describeDelivery(database: Database, webhook: Webhook, id: string) {
  const where = { id, webhookId: webhook.id };
  const delivery = await database.prisma.webhookDelivery.findUnique({ where });
  if (!delivery) throw noSuchDelivery();
  return { ...showDelivery(delivery), body: await writeBody(database, webhook, delivery) };
}

export async function listDeliveries(
  { prisma }: Database,
  { id: webhookId }: Webhook,
  { cursor, limit }: { cursor?: string | null; limit: number },
) {
  const rows = await prisma.webhookDelivery.findMany({
    where: { webhookId },
    orderBy: [{ createdAt: 'desc' }, { position: 'desc' }, { id: 'desc' }],
    ...(cursor && { cursor: { id: cursor } }),
    take: limit + 1,
  });
  return { items: rows.slice(0, limit).map(showDelivery), nextCursor: rows[limit]?.id ?? null };
}

/** Sends one delivery again under the same id or, without `id`, all those that have not arrived. */
export async function resendDeliveries({ prisma }: Database, webhook: Webhook, id?: string) {
  const { count } = await prisma.webhookDelivery.updateMany({
    where: { webhookId: webhook.id, ...(id ? { id } : { error: { not: null } }) },
    data: { dueAt: new Date() },
  });
  if (id && count === 0) throw noSuchDelivery();
  return count;
}
