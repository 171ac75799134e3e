/** Adding, listing and removing a workspace's webhooks. */
import { randomBytes, randomUUID } from 'node:crypto';
import { readEnvironment } from '@/server/environment';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { requireEvent } from '@/server/workspace/core/event';
import type { CommandRequest } from '@/server/workspace/execute';
import type { WebhookTopic } from '@/server/workspace/notices/webhook-topics';
import {
  recordWebhookAdded,
  recordWebhookRemoved,
  WebhookAdded,
} from '@/server/workspace/notices/webhooks';
import { findUrlProblem } from './address-guard';

/** Who asks, and the id by which a retry of their request is known. */
type Requester = Pick<CommandRequest, 'actor' | 'id' | 'digest'>;

const noSuchWebhook = () => new PrecedentError('not-found', 'There is no such webhook.');

export async function loadWebhook({ prisma }: Database, workspaceId: string, id: string) {
  const webhook = await prisma.webhook.findUnique({ where: { id, workspaceId } });
  if (!webhook) throw noSuchWebhook();
  return webhook;
}

/** A retry of the same request returns the same webhook and secret. */
export async function addWebhook(
  database: Database,
  workspaceId: string,
  requester: Requester,
  { url, topics }: { url: string; topics: WebhookTopic[] },
): Promise<{ id: string; secret: string }> {
  const problem = findUrlProblem(url, readEnvironment().PRECEDENT_WEBHOOK_HOSTS);
  if (problem) throw new PrecedentError('bad-input', problem);
  const input = { webhook: randomUUID() as string, topics: [...new Set<string>(topics)] };
  const request = { ...requester, command: recordWebhookAdded, input };
  const events = await append(database, workspaceId, request, async (tables) => {
    if ((await tables.webhook.count({ where: { workspaceId } })) >= LIMITS.webhooks) {
      const message = `A workspace can have ${LIMITS.webhooks} webhooks. Remove one first.`;
      throw new PrecedentError('too-large', message);
    }
    const head = await tables.workspace.findUniqueOrThrow({ where: { id: workspaceId } });
    await tables.webhook.create({
      data: {
        ...{ id: input.webhook, workspaceId, topics: input.topics, since: head.position },
        url: new URL(url).href,
        secret: `whsec_${randomBytes(32).toString('base64')}`,
      },
    });
  });
  const { webhook } = requireEvent(events, WebhookAdded).data;
  const { id, secret } = await loadWebhook(database, workspaceId, webhook);
  return { id, secret };
}

export function removeWebhook(
  database: Database,
  workspaceId: string,
  requester: Requester,
  id: string,
) {
  const request = { ...requester, command: recordWebhookRemoved, input: { webhook: id } };
  return append(database, workspaceId, request, async (tables) => {
    const { count } = await tables.webhook.deleteMany({ where: { id, workspaceId } });
    if (count === 0) throw noSuchWebhook();
  });
}

export async function listWebhooks({ prisma }: Database, workspaceId: string) {
  const webhooks = await prisma.webhook.findMany({
    where: { workspaceId },
    include: { _count: { select: { deliveries: { where: { error: { not: null } } } } } },
    orderBy: { createdAt: 'asc' },
  });
  return webhooks.map(({ id, url, topics, createdAt, _count }) => ({
    ...{ id, url, events: topics, undelivered: _count.deliveries },
    createdAt: createdAt.toISOString(),
  }));
}
