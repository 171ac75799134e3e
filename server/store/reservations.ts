import { encodeKey } from '@/server/workspace/core/key';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { type Scope, scopeKey } from '@/server/workspace/labelling/labels/instance';
import {
  type OfferedCases,
  offer,
  type CaseRequest,
} from '@/server/workspace/labelling/labels/offer';
import type { Database } from './database';
import {
  deleteReservations,
  holdCases,
  listReservations,
  lockQueue,
} from './hot-paths/reservations';
import { KeyedSemaphore } from './keyed-semaphore';
import { StoredView } from './log/stored-view';
import { inTransaction } from './log/transaction';

// Requests for one queue wait here, so that they do not each hold a connection at its lock.
const reserving = new KeyedSemaphore(2);

/** The columns that name one queue of cases. */
const identifyQueue = (workspaceId: string, scope: Scope) => ({
  workspaceId,
  scope: encodeKey(scopeKey(scope)),
});

/**
 * Renews a member's reservations and adds to them. Each queue serves one request at a time.
 * Answers may be appended meanwhile. An answer takes the place that its reservation holds, and that
 * reservation is deleted only here, after the answer has been seen, so the place never looks free.
 */
export function reserve(
  { pool }: Database,
  { workspace, position }: View,
  viewer: Viewer,
  request: CaseRequest & { readonly skip: readonly string[] },
): Promise<OfferedCases & { skipped: number }> {
  const holder = { ...identifyQueue(workspace, request), member: viewer.id };
  return reserving.run(`${workspace},${holder.scope}`, () =>
    inTransaction(pool, async (client, unawaited) => {
      unawaited(lockQueue(client, holder));
      unawaited(holdCases(client, holder, request.skip, { skipped: true }));
      const rows = await listReservations(client, holder);
      const view = new StoredView(client, workspace, position);
      const offered = await offer(view, viewer, request, rows);
      unawaited(deleteReservations(client, holder, offered.spent));
      // An inquiry asks one question at a time, which must not be held by someone who has left.
      if (request.inquiry === null) {
        const ids = [...offered.kept, ...offered.added.map(({ id }) => id)];
        unawaited(holdCases(client, holder, ids, { skipped: false }));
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
