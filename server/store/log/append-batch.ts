import { isPrecedentError } from '@/server/errors';
import type { Head, SealedEvent } from '@/server/workspace/core/chain';
import type { DestroyedContent } from '@/server/workspace/core/content';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { type CommandRequest, getRetriedEvents } from '@/server/workspace/execute';
import { catalogue } from '@/server/workspace/registry';
import { WriteSet } from './conflicts';
import { destroyContent } from './destroy';
import { lockAndLoad } from './load-commands';
import type { Connection, Unawaited } from './transaction';
import { computeNewStates } from './update-states';
import { writeContent, writeEvents } from './write-events';
import { storeVersions } from './write-states';

/**
 * Appends some commands in the caller's transaction, and returns an outcome for each that it dealt
 * with. Every command is loaded from the workspace as it is when the lock is taken. They are then
 * decided in turn, up to the first that has read something which an earlier one changes. That one
 * is left for the next transaction, so the log is the same as if each had been appended alone.
 */
export async function appendBatch(
  client: Connection,
  unawaited: Unawaited,
  workspace: string,
  requests: readonly CommandRequest[],
  whenLocked?: () => Promise<unknown>,
) {
  const {
    head: locked,
    states,
    commands,
  } = await lockAndLoad(client, workspace, requests, whenLocked);

  let head: Head = locked;
  const writes = new WriteSet();
  const sealed: SealedEvent[] = [];
  const outcomes: PromiseSettledResult<RecordedEvent[]>[] = [];
  let destroyed: readonly DestroyedContent[] | undefined;
  for (const { request, earlier, reads, decide } of commands) {
    const isRepeated = sealed.some(({ event }) => event.cause.id === request.id);
    if (isRepeated || writes.conflictsWith(reads)) break;
    let decided: SealedEvent[];
    try {
      if (earlier.length > 0) {
        outcomes.push({ status: 'fulfilled', value: getRetriedEvents(earlier, request) });
        continue;
      }
      decided = decide(head, new Date().toISOString());
    } catch (reason) {
      if (!isPrecedentError(reason)) throw reason;
      outcomes.push({ status: 'rejected', reason });
      continue;
    }
    const events = decided.map(({ event }) => event);
    outcomes.push({ status: 'fulfilled', value: events });
    if (events.length === 0) continue;
    for (const content of request.command.contents?.(request.input) ?? []) {
      await writeContent(client, workspace, content);
    }
    for (const one of decided) sealed.push(one);
    if (outcomes.length < commands.length) writes.add(events);
    head = events.at(-1)!;
    // The commands after an erasure were loaded from states that it changes.
    if ((destroyed = request.command.destroys?.(request.input))) break;
  }

  if (sealed.length > 0) {
    const events = sealed.map(({ event }) => event);
    unawaited(writeEvents(client, workspace, sealed, catalogue.jobsFor(events)));
    // PostgreSQL stores the events while this process works out their states.
    for (const versions of await computeNewStates(states, locked, events)) {
      unawaited(storeVersions(client, workspace, versions));
    }
    if (destroyed) await destroyContent(client, workspace, events, destroyed);
  }
  return outcomes;
}
