/** The body and the headers of a message, as the Standard Webhooks specification describes them. */
import { Webhook as Signer } from 'standardwebhooks';
import type { Database } from '@/server/store/database';
import type { Webhook, WebhookDelivery } from '@/server/store/generated/client';
import { loadSiteUrl } from '@/server/store/site-url';
import { presentView } from '@/server/store/views';
import { describeWebhookEvent } from '@/server/workspace/notices/webhook-events';

export const TEST_TOPIC = 'webhook.test';

export const formatMessageId = (delivery: string): string => `msg_${delivery.replaceAll('-', '')}`;

export async function writeBody(
  database: Database,
  { workspaceId: workspace }: Webhook,
  delivery: WebhookDelivery,
): Promise<string> {
  const { topic: type, position, createdAt } = delivery;
  if (type === TEST_TOPIC)
    return JSON.stringify({ type, timestamp: createdAt, data: { workspace } });
  const view = await presentView(database.pool, workspace);
  const { time, link, data } = await describeWebhookEvent(view, delivery);
  const url = `${await loadSiteUrl(database)}/w/${workspace}${link}`;
  return JSON.stringify({ type, timestamp: time, data: { workspace, position, url, ...data } });
}

/** Each attempt is signed anew, since receivers refuse an old timestamp. */
export function signMessage({ secret }: Webhook, { id }: WebhookDelivery, body: string) {
  const [messageId, now] = [formatMessageId(id), new Date()];
  return {
    'content-type': 'application/json',
    'user-agent': 'Precedent',
    'webhook-id': messageId,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Signer(secret).sign(messageId, now, body),
  };
}
