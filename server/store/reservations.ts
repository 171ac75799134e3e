import { LIMITS } from '@/server/limits';
import { encodeKey } from '@/server/workspace/core/key';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { type Scope, scopeKey } from '@/server/workspace/labelling/labels/instance';
import {
  type OfferedCases,
  offer,
  type CaseRequest,
} from '@/server/workspace/labelling/labels/offer';
import type { Database, PrismaTables } from './database';
import { KeyedSemaphore } from './keyed-semaphore';
import { lockUntilCommit } from './log/locks';
import { StoredView } from './log/stored-view';
import { inMixedTransaction } from './log/transaction';

const SKIPPED_FOR_SECONDS = 12 * 3600;

// Requests for one queue wait here, so that they do not each hold a connection at its lock.
const reserving = new KeyedSemaphore(2);

/** The columns that name one queue of cases. */
const identifyQueue = (workspaceId: string, scope: Scope) => ({
  workspaceId,
  scope: encodeKey(scopeKey(scope)),
});

/** Reserves or skips cases for a member, and renews the rows that exist already. */
async function hold(
  tables: PrismaTables,
  holder: { workspaceId: string; scope: string; member: string },
  instances: string[],
  { skipped }: { skipped: boolean },
) {
  if (instances.length === 0) return;
  const seconds = skipped ? SKIPPED_FOR_SECONDS : LIMITS.reservationSeconds;
  const data = { skipped, expiresAt: new Date(Date.now() + seconds * 1000) };
  const { count } = await tables.reservation.updateMany({
    where: { ...holder, instance: { in: instances } },
    data,
  });
  if (count === instances.length) return;
  await tables.reservation.createMany({
    data: instances.map((instance) => ({ ...holder, instance, ...data })),
    skipDuplicates: true,
  });
}

/** Lists everyone's reservations and this member's skips, and deletes the rows that have expired. */
async function listReservations(
  tables: PrismaTables,
  queue: ReturnType<typeof identifyQueue>,
  member: string,
) {
  const now = new Date();
  const expired = { expiresAt: { lte: now } };
  const rows = await tables.reservation.findMany({
    where: { ...queue, OR: [{ member }, { skipped: false }, expired] },
    select: { member: true, instance: true, skipped: true, expiresAt: true },
    orderBy: [{ expiresAt: 'asc' }, { instance: 'asc' }],
  });
  const live = rows.filter(({ expiresAt }) => expiresAt > now);
  if (live.length < rows.length)
    await tables.reservation.deleteMany({ where: { ...queue, ...expired } });
  return live;
}

/**
 * Renews a member's reservations and adds to them. Each queue serves one request at a time.
 * Answers may be appended meanwhile. An answer takes the place that its reservation holds, and that
 * reservation is deleted only here, after the answer has been seen, so the place never looks free.
 */
export function reserve(
  { prisma }: Database,
  { workspace, position }: View,
  viewer: Viewer,
  request: CaseRequest & { readonly skip: readonly string[] },
): Promise<OfferedCases & { skipped: number }> {
  const queue = identifyQueue(workspace, request);
  const holder = { ...queue, member: viewer.id };
  const name = `${workspace},${queue.scope}`;
  return reserving.run(name, () =>
    inMixedTransaction(prisma, async (tables, client) => {
      await lockUntilCommit(tables, 'queue', name);
      await hold(tables, holder, [...request.skip], { skipped: true });
      const rows = await listReservations(tables, queue, viewer.id);
      const offered = await offer(
        new StoredView(client, workspace, position),
        viewer,
        request,
        rows,
      );
      if (offered.spent.length > 0) {
        await tables.reservation.deleteMany({
          where: { ...holder, instance: { in: [...offered.spent] } },
        });
      }
      // An inquiry asks one question at a time, which must not be held by someone who has left.
      if (request.inquiry === null) {
        const ids = [...offered.kept, ...offered.added.map(({ id }) => id)];
        await hold(tables, holder, ids, { skipped: false });
      }
      return { ...offered, skipped: rows.filter(({ skipped }) => skipped).length };
    }),
  );
}

/** Gives reserved cases back to the queue. With `skipped`, skipped cases are offered again too. */
export async function release(
  { prisma }: Database,
  workspace: string,
  member: string,
  input: Scope & { readonly instances: readonly string[]; readonly skipped: boolean },
): Promise<void> {
  const named = { instance: { in: [...input.instances] } };
  await prisma.reservation.deleteMany({
    where: {
      ...identifyQueue(workspace, input),
      member,
      OR: input.skipped ? [named, { skipped: true }] : [named],
    },
  });
}
