import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import {
  describeDelivery,
  listDeliveries,
  queueTestDelivery,
  resendDeliveries,
} from '@/server/webhooks/deliveries';
import { addWebhook, listWebhooks, loadWebhook, removeWebhook } from '@/server/webhooks/webhooks';
import { WEBHOOK_TOPIC_NAMES } from '@/server/workspace/notices/webhook-topics';
import { commandProcedure, readProcedure } from '../procedures';
import { makePageSchema, makeReceipt, paging, receipt, rest } from '../schemas';
import { router } from '../trpc';

const named = z.object({ webhook: z.uuid().toLowerCase() });

const delivery = z.object({
  id: z.string(),
  messageId: z.string().describe('The `webhook-id` header of every attempt.'),
  event: z.string(),
  state: z.enum(['waiting', 'delivered', 'failed']),
  attempts: z.int(),
  status: z.int().nullable().describe('The HTTP status of the last attempt, if it got an answer.'),
  error: z.string().nullable(),
  createdAt: z.string(),
  attemptedAt: z.string().nullable(),
  nextAttemptAt: z.string().nullable(),
});

export const webhooksRouter = router({
  list: readProcedure('manage')
    .meta(rest('GET', '/webhooks', 'List the webhooks'))
    .output(
      z.array(
        z.object({
          id: z.string(),
          url: z.string(),
          events: z.array(z.string()).describe('Empty if it is told of all events.'),
          undelivered: z.int().describe('The deliveries whose last attempt failed.'),
          createdAt: z.string(),
        }),
      ),
    )
    .query(({ ctx }) => listWebhooks(ctx.database, ctx.view.workspace)),

  add: commandProcedure('manage')
    .meta(rest('POST', '/webhooks', 'Add a webhook, and get the secret that signs its messages'))
    .input(
      z.object({
        url: z.string().trim().max(LIMITS.webhookUrlLength),
        events: z
          .array(z.enum(WEBHOOK_TOPIC_NAMES))
          .min(1, 'Choose at least one event, or leave the list out to get them all.')
          .max(100)
          .optional(),
      }),
    )
    .output(z.object({ id: z.string(), secret: z.string() }))
    .mutation(({ ctx, input: { url, events = [] } }) =>
      addWebhook(ctx.database, ctx.view.workspace, ctx.requester, { url, topics: events }),
    ),

  remove: commandProcedure('manage')
    .meta(rest('POST', '/webhooks/{webhook}/remove', 'Remove a webhook and its deliveries'))
    .input(named)
    .output(receipt)
    .mutation(({ ctx: { database, view, requester }, input }) =>
      removeWebhook(database, view.workspace, requester, input.webhook).then(makeReceipt),
    ),

  test: commandProcedure('manage')
    .meta(rest('POST', '/webhooks/{webhook}/test', 'Send a webhook a test message'))
    .input(named)
    .output(delivery)
    .mutation(async ({ ctx: { database, view }, input }) =>
      queueTestDelivery(database, await loadWebhook(database, view.workspace, input.webhook)),
    ),

  deliveries: readProcedure('manage')
    .meta(rest('GET', '/webhooks/{webhook}/deliveries', 'List deliveries, newest first'))
    .input(named.extend({ cursor: z.uuid().nullish(), limit: paging.limit }))
    .output(makePageSchema(delivery))
    .query(async ({ ctx: { database, view }, input }) =>
      listDeliveries(database, await loadWebhook(database, view.workspace, input.webhook), input),
    ),

  delivery: readProcedure('manage')
    .meta(rest('GET', '/webhooks/{webhook}/deliveries/{delivery}', 'Read a delivery with its body'))
    .input(named.extend({ delivery: z.uuid() }))
    .output(delivery.extend({ body: z.string() }))
    .query(async ({ ctx: { database, view }, input }) => {
      const webhook = await loadWebhook(database, view.workspace, input.webhook);
      return describeDelivery(database, webhook, input.delivery);
    }),

  resend: commandProcedure('manage')
    .meta(rest('POST', '/webhooks/{webhook}/resend', 'Send again one delivery, or all that failed'))
    .input(named.extend({ delivery: z.uuid().optional() }))
    .output(z.object({ deliveries: z.int() }))
    .mutation(async ({ ctx: { database, view }, input }) => {
      const webhook = await loadWebhook(database, view.workspace, input.webhook);
      return { deliveries: await resendDeliveries(database, webhook, input.delivery) };
    }),
});
