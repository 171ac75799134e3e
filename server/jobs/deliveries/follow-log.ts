import { listPeople } from '@/server/auth/people';
import {
  listHeldNotices,
  recordNotices,
  releaseNotices,
  selectReadable,
} from '@/server/inbox/record';
import { scheduleMail } from '@/server/mail/schedule';
import type { Database, PrismaTables } from '@/server/store/database';
import type { Backlog } from '@/server/store/log/notice-cursors';
import { presentView } from '@/server/store/views';
import { queueDeliveries } from '@/server/webhooks/deliveries';
import type { View } from '@/server/workspace/core/view';
import { NOTICE_EVENT_TYPES, planNotices, type Recipient } from '@/server/workspace/notices/plan';
import { listWebhookEvents, WEBHOOK_EVENT_TYPES } from '@/server/workspace/notices/webhook-events';

/** The positions that one step covers, so that one busy workspace cannot keep the others waiting. */
const STEP = 5000;
const EVENT_TYPES = [...new Set([...NOTICE_EVENT_TYPES, ...WEBHOOK_EVENT_TYPES])];

/** Simulated members, and those of an imported log, have no account and so no inbox. */
async function listRecipients(database: Database, view: View): Promise<Recipient[]> {
  const active = (await listPeople(database, view)).filter(({ active }) => active);
  const accounts = await database.prisma.user.findMany({
    where: { id: { in: active.map(({ id }) => id) } },
    select: { id: true },
  });
  return active.filter((person) => accounts.some(({ id }) => id === person.id));
}

/** Returns false if another worker has moved the cursor first. The row stays locked until the commit. */
async function moveCursor(tables: PrismaTables, workspaceId: string, from: number, to: number) {
  const { count } =
    from === 0
      ? await tables.noticeCursor.createMany({
          data: { workspaceId, position: to },
          skipDuplicates: true,
        })
      : await tables.noticeCursor.updateMany({
          where: { workspaceId, position: from },
          data: { position: to },
        });
  return count > 0;
}

/** Turns the next stretch of a log into notices, mail and webhook deliveries. */
export async function followLog(
  database: Database,
  { workspace, cursor, head }: Backlog,
  { sendsMail }: { sendsMail: boolean },
): Promise<void> {
  const { prisma } = database;
  const end = Math.min(head, cursor + STEP);
  const view = await presentView(database.pool, workspace);
  const events = await view.log.eventsOfTypes(EVENT_TYPES, cursor, end);
  const held = await listHeldNotices(database, workspace);
  if (events.length + held.length === 0) {
    await moveCursor(prisma, workspace, cursor, end);
    return;
  }

  const team = await listRecipients(database, view);
  const steps = await planNotices(view, events, team);
  const released = await selectReadable(view, held, team);
  const webhooks = await prisma.webhook.findMany({ where: { workspaceId: workspace } });
  const announced = webhooks.length > 0 ? await listWebhookEvents(view, events, team) : [];
  await prisma.$transaction(async (tables) => {
    if (!(await moveCursor(tables, workspace, cursor, end))) return;
    await releaseNotices(tables, released);
    const given = await recordNotices(tables, workspace, steps);
    if (sendsMail) await scheduleMail(tables, [...released, ...given]);
    await queueDeliveries(tables, webhooks, announced);
  });
}
