import { LIMITS } from '@/server/limits';
import { encodeKey } from '@/server/workspace/core/key';
import type { Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { type Scope, scopeKey } from '@/server/workspace/labelling/labels/instance';
import {
  type Offer,
  offer,
  type Request,
  type Reservation,
} from '@/server/workspace/labelling/labels/offer';
import type { Database } from './database';
import { StoredView } from './stored-view';
import { type Connection, inTransaction } from './transaction';
import { Turns } from './turns';

const QUEUES = 0x71756575;
const SKIPPED_FOR_SECONDS = 12 * 3600;
const IN_QUEUE = 'workspace_id = $1 AND scope = $2';

// As with appends, requests wait here rather than each holding a connection at the lock.
const reserving = new Turns(2);

type Queue = readonly [workspace: string, scope: string];

const queueOf = (workspace: string, scope: Scope): Queue => [workspace, encodeKey(scopeKey(scope))];

async function hold(
  client: Connection,
  queue: Queue,
  member: string,
  ids: readonly string[],
  skipped: boolean,
) {
  if (ids.length === 0) return;
  await client.query(
    `INSERT INTO reservations (workspace_id, scope, member, instance, skipped, expires_at)
     SELECT $1, $2, $3, unnest($4::text[]), $5, now() + make_interval(secs => $6)
     ON CONFLICT (workspace_id, scope, member, instance)
     DO UPDATE SET skipped = excluded.skipped, expires_at = excluded.expires_at`,
    [
      ...queue,
      member,
      [...new Set(ids)],
      skipped,
      skipped ? SKIPPED_FOR_SECONDS : LIMITS.reservationSeconds,
    ],
  );
}

/**
 * Renews a member's reservations and adds to them. One request at a time is served for each queue.
 * Answers may be appended meanwhile: an answer takes the place that its reservation holds, and a
 * reservation is deleted only here, after its answer has been seen, so no place ever looks free.
 */
export function reserve(
  { pool }: Database,
  { workspace, position }: View,
  viewer: Viewer,
  request: Request & { readonly skip: readonly string[] },
): Promise<Offer & { skipped: number }> {
  const queue = queueOf(workspace, request);
  return reserving.take(queue.join(), () =>
    inTransaction(pool, async (client, unawaited) => {
      unawaited(
        client.query('SELECT pg_advisory_xact_lock($1, hashtext($2))', [QUEUES, queue.join()]),
      );
      unawaited(hold(client, queue, viewer.id, request.skip, true));
      const { rows } = await client.query<Reservation>(
        `WITH expired AS (DELETE FROM reservations WHERE ${IN_QUEUE} AND expires_at <= now())
         SELECT member, instance, skipped FROM reservations
         WHERE ${IN_QUEUE} AND expires_at > now() AND (member = $3 OR NOT skipped)
         ORDER BY expires_at, instance`,
        [...queue, viewer.id],
      );
      const offered = await offer(
        new StoredView(client, workspace, position),
        viewer,
        request,
        rows,
      );
      unawaited(
        client.query(
          `DELETE FROM reservations WHERE ${IN_QUEUE} AND member = $3 AND instance = ANY ($4)`,
          [...queue, viewer.id, offered.spent],
        ),
      );
      // An inquiry has one question at a time, which must not wait for someone who has left.
      if (request.inquiry === null) {
        const ids = [...offered.kept, ...offered.added.map(({ id }) => id)];
        unawaited(hold(client, queue, viewer.id, ids, false));
      }
      return { ...offered, skipped: rows.filter(({ skipped }) => skipped).length };
    }),
  );
}

/** Gives reserved cases back to the queue, and with `skipped` lets skipped ones be offered again. */
export async function release(
  { pool }: Database,
  workspace: string,
  member: string,
  input: Scope & { readonly instances: readonly string[]; readonly skipped: boolean },
): Promise<void> {
  await pool.query(
    `DELETE FROM reservations
     WHERE ${IN_QUEUE} AND member = $3 AND (instance = ANY ($4) OR (skipped AND $5))`,
    [...queueOf(workspace, input), member, input.instances, input.skipped],
  );
}
