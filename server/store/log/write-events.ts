import type { JobRequest } from '@/server/workspace/core/catalogue';
import { EMPTY_LOG, type SealedEvent } from '@/server/workspace/core/chain';
import type { Content } from '@/server/workspace/core/content';
import { ContentErased } from '@/server/workspace/core/erasure-events';
import { conceptNamedBy, type RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey } from '@/server/workspace/core/key';
import { catalogue } from '@/server/workspace/registry';
import { enqueue, jobValues } from './enqueue';
import { joinLines, splitLinesSql } from './line-parameters';
import type { Connection } from './transaction';

/** A notification on this channel names a workspace whose log has grown, and says no more. */
export const WAKE_UP = 'precedent_log';

/** Makes an empty log, and says whether it did. */
export async function createLog(client: Connection, workspace: string): Promise<boolean> {
  const { rows } = await client.query(
    `INSERT INTO workspaces (id, position, hash, time, projections) VALUES ($1, 0, $2, $3, $4)
     ON CONFLICT DO NOTHING RETURNING id`,
    [workspace, EMPTY_LOG.hash, EMPTY_LOG.time, catalogue.fingerprint],
  );
  return rows.length === 1;
}

export async function writeContent(
  client: Connection,
  workspace: string,
  { hash, bytes }: Content,
): Promise<void> {
  await client.query(
    'INSERT INTO contents (workspace_id, hash, bytes) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
    [workspace, hash, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)],
  );
}

const WRITE_EVENTS = `
  WITH recorded AS (
    INSERT INTO events (workspace_id, position, body, hash, type, actor, time, concept, command_id, erasable)
    SELECT $1, position, body, hash, type, coalesce(actor, ''), time, coalesce(concept, ''), command, erasable
    FROM unnest(${splitLinesSql(2, 'int')}, ${splitLinesSql(3)}, ${splitLinesSql(4)}, ${splitLinesSql(5)}, ${splitLinesSql(6)},
                ${splitLinesSql(7, 'timestamptz')}, ${splitLinesSql(8)}, ${splitLinesSql(9)}, ${splitLinesSql(10)})
      AS e (position, body, hash, type, actor, time, concept, command, erasable)
  ), head AS (
    UPDATE workspaces SET position = $11, hash = $12, time = $13, erased = greatest(erased, $14) WHERE id = $1
  )
  SELECT pg_notify('${WAKE_UP}', $1::uuid::text)::text, (${enqueue(15)})`;

/**
 * Writes the events, their jobs, the new head and the notification in one statement. The caller
 * holds the lock.
 */
export function writeEvents(
  client: Connection,
  workspace: string,
  sealed: readonly SealedEvent[],
  jobs: readonly JobRequest[] = [],
): Promise<unknown> {
  const column = (of: (event: RecordedEvent) => string | number | null) =>
    joinLines(sealed.map(({ event }) => of(event)));
  const { position, hash, time } = sealed.at(-1)!.event;
  return client.query({
    name: 'write-events',
    text: WRITE_EVENTS,
    values: [
      workspace,
      column((event) => event.position),
      joinLines(sealed.map(({ body }) => body)),
      column((event) => event.hash),
      column((event) => event.type),
      column((event) => event.actor),
      column((event) => event.time),
      column(conceptColumn),
      column((event) => event.cause.id),
      joinLines(sealed.map(({ erasable }) => erasable ?? null)),
      position,
      hash,
      time,
      sealed.findLast(({ event }) => ContentErased.is(event))?.event.position ?? 0,
      ...jobValues(workspace, jobs),
    ],
  });
}

function conceptColumn(event: RecordedEvent): string | null {
  const concept = conceptNamedBy(event);
  return concept === undefined ? null : encodeKey(concept);
}
