/** The statements that reserve an annotator's next cases, inside a transaction of the log. */
import { LIMITS } from '@/server/limits';
import type { Reservation } from '@/server/workspace/labelling/labels/offer';
import { LOCK_KINDS } from '../log/locks';
import type { Connection } from '../log/transaction';

const SKIPPED_FOR_SECONDS = 12 * 3600;

/** One member's rows in one queue of cases. */
export interface Holder {
  readonly workspaceId: string;
  readonly scope: string;
  readonly member: string;
}

const listKey = ({ workspaceId, scope, member }: Holder) => [workspaceId, scope, member];

/** Waits until nobody else is reserving in this queue, and keeps them out until the commit. */
export function lockQueue(client: Connection, { workspaceId, scope }: Holder) {
  return client.query({
    name: 'lock-queue',
    text: 'SELECT pg_advisory_xact_lock($1, hashtext($2))',
    values: [LOCK_KINDS.queue, `${workspaceId},${scope}`],
  });
}

/** Reserves or skips cases for a member, and renews the rows that exist already. */
export async function holdCases(
  client: Connection,
  holder: Holder,
  instances: readonly string[],
  { skipped }: { skipped: boolean },
) {
  if (instances.length === 0) return;
  const seconds = skipped ? SKIPPED_FOR_SECONDS : LIMITS.reservationSeconds;
  await client.query({
    name: 'hold-cases',
    text: `INSERT INTO reservations (workspace_id, scope, member, instance, skipped, expires_at)
           SELECT $1, $2, $3, unnest($4::text[]), $5, now() + make_interval(secs => $6)
           ON CONFLICT (workspace_id, scope, member, instance)
           DO UPDATE SET skipped = excluded.skipped, expires_at = excluded.expires_at`,
    values: [...listKey(holder), [...new Set(instances)], skipped, seconds],
  });
}

/** Lists everyone's reservations and this member's skips, and deletes the rows that have expired. */
export async function listReservations(client: Connection, holder: Holder) {
  const { rows } = await client.query<Reservation>({
    name: 'list-reservations',
    text: `WITH expired AS (DELETE FROM reservations
                            WHERE workspace_id = $1 AND scope = $2 AND expires_at <= now())
           SELECT member, instance, skipped FROM reservations
           WHERE workspace_id = $1 AND scope = $2 AND expires_at > now()
             AND (member = $3 OR NOT skipped)
           ORDER BY expires_at, instance`,
    values: listKey(holder),
  });
  return rows;
}

export async function deleteReservations(
  client: Connection,
  holder: Holder,
  instances: readonly string[],
) {
  if (instances.length === 0) return;
  await client.query({
    name: 'delete-reservations',
    text: `DELETE FROM reservations
           WHERE workspace_id = $1 AND scope = $2 AND member = $3 AND instance = ANY ($4)`,
    values: [...listKey(holder), instances],
  });
}
