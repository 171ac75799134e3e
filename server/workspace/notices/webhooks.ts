/**
 * The log says who added or removed a webhook. It holds neither the secret nor the address, since an
 * address often has a secret in it too.
 */
import { z } from 'zod';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';

export const WebhookAdded = defineEvent({
  type: 'WebhookAdded',
  /** With no topics, it is told of everything. */
  schema: z.object({ webhook: z.uuid(), topics: z.array(z.string()) }),
  describe: () => 'added a webhook',
});

export const WebhookRemoved = defineEvent({
  type: 'WebhookRemoved',
  schema: z.object({ webhook: z.uuid() }),
  describe: () => 'removed a webhook',
});

export const recordWebhookAdded = defineCommand({
  name: 'AddWebhook',
  permission: 'manage',
  load: nothing,
  decide: (input: DataOf<typeof WebhookAdded>) => [WebhookAdded.with(input)],
});

export const recordWebhookRemoved = defineCommand({
  name: 'RemoveWebhook',
  permission: 'manage',
  load: nothing,
  decide: (input: DataOf<typeof WebhookRemoved>) => [WebhookRemoved.with(input)],
});
