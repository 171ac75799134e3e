/** Carries out an erasure, in the transaction that records it. No other code changes a stored log. */
import { isDeepStrictEqual } from 'node:util';
import type { DestroyedContent } from '@/server/workspace/core/content';
import { eraseStoredParts } from '@/server/workspace/core/erasable';
import { CasesErased, collectErasedParts } from '@/server/workspace/core/erasure-events';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { type Fold, listFoldChanges, type Projection } from '@/server/workspace/core/projection';
import { catalogue } from '@/server/workspace/registry';
import { joinLines, splitLinesSql } from './line-parameters';
import { replay } from './replay';
import { openEvent, type StoredEvent } from './stored-log';
import type { Connection } from './transaction';
import { forgetWrittenStates } from './update-states';

const EVENTS_AT_ONCE = 2000;

/**
 * Destroys the parts that the new events name, and the given content. The projections that may have
 * copied any of it are then folded again, which also replaces their past states.
 */
export async function destroyContent(
  client: Connection,
  workspace: string,
  events: readonly RecordedEvent[],
  contents: readonly DestroyedContent[],
): Promise<void> {
  // The triggers on the log's tables refuse these changes unless the transaction says this.
  await client.query(`SELECT set_config('precedent.erasing', 'on', true)`);
  for (const content of contents) await changeContent(client, workspace, content);

  const erasesCases = events.some((event) => CasesErased.is(event));
  const stale = new Set<Projection>();
  const erased = [...collectErasedParts(events)];
  for (let first = 0; first < erased.length; first += EVENTS_AT_ONCE) {
    const some = new Map(erased.slice(first, first + EVENTS_AT_ONCE));
    for (const [before, after] of await eraseParts(client, workspace, some)) {
      for (const { projection, fold } of catalogue.foldsOf(before.type)) {
        if (stale.has(projection)) continue;
        if (erasesCases || !foldsAlike(fold, before, after)) stale.add(projection);
      }
    }
  }
  // A file in a preview is no part of the log, and may be any copy of the erased rows.
  if (erasesCases) await client.query('DELETE FROM uploads WHERE workspace_id = $1', [workspace]);
  await client.query(`SELECT set_config('precedent.erasing', 'off', true)`);

  if (stale.size > 0) await replay(client, workspace, events.at(-1)!.position, stale);
  forgetWrittenStates(workspace);
}

/**
 * Whether a fold makes the same entries from an event with and without its erased parts. A retention
 * period erases decisions every day, and most leave none of their values in any state, so this spares
 * it from folding the log again. A change that needs an earlier entry cannot be tried, and never passes.
 */
function foldsAlike(fold: Fold<unknown>, before: RecordedEvent, after: RecordedEvent): boolean {
  const [was, now] = [before, after].map((event) =>
    listFoldChanges(fold, event).map((change) => [change.key, change.evolve(undefined)]),
  );
  return was!.every(([, state]) => state !== undefined) && isDeepStrictEqual(was, now);
}

function changeContent(client: Connection, workspace: string, { hash, bytes }: DestroyedContent) {
  const chosen = 'WHERE workspace_id = $1 AND hash = $2';
  if (!bytes) return client.query(`DELETE FROM contents ${chosen}`, [workspace, hash]);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return client.query(`UPDATE contents SET bytes = $3 ${chosen}`, [workspace, hash, buffer]);
}

/** Returns each event as it read before and as it reads now. */
async function eraseParts(
  client: Connection,
  workspace: string,
  keys: ReadonlyMap<number, readonly string[]>,
): Promise<(readonly [RecordedEvent, RecordedEvent])[]> {
  const { rows } = await client.query<StoredEvent>(
    `SELECT position, body, erasable, hash FROM events
     WHERE workspace_id = $1 AND position = ANY (${splitLinesSql(2, 'int')})`,
    [workspace, joinLines([...keys.keys()])],
  );
  const left = rows.map(({ position, erasable }) =>
    eraseStoredParts(erasable, keys.get(position)!),
  );
  await client.query(
    `UPDATE events SET erasable = changed.erasable
     FROM unnest(${splitLinesSql(2, 'int')}, ${splitLinesSql(3)}) AS changed (position, erasable)
     WHERE workspace_id = $1 AND events.position = changed.position`,
    [workspace, joinLines(rows.map(({ position }) => position)), joinLines(left)],
  );
  return rows.map((row, at) => [openEvent(row), openEvent({ ...row, erasable: left[at] })]);
}
