import type pg from 'pg';
import { isPrecedentError } from '@/server/errors';
import type { Head, SealedEvent } from '@/server/workspace/core/chain';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { firstResult, type Order } from '@/server/workspace/execute';
import { catalogue } from '@/server/workspace/registry';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { statesAfter } from './append-states';
import { Batches } from './batches';
import type { Database } from './database';
import { Changed } from './footprint';
import { type Alongside, lockAndLoad, type Request } from './load-orders';
import { sent } from './pool';
import { type Connection, inTransaction, type Unawaited } from './transaction';
import { createLog, writeContent, writeEvents } from './write';
import { storeVersions } from './write-states';

type Outcome = PromiseSettledResult<RecordedEvent[]>;

const founds = ({ order }: Request) => order.command.name === createWorkspace.name;
/** It writes before it decides, so its refusal has to undo the transaction. */
const goesAlone = (request: Request) => founds(request) || request.alongside !== undefined;

// The row lock is what orders appends. Those that would only queue at it wait here instead, hold
// no connection meanwhile, and then share a transaction.
const waiting = new WeakMap<pg.Pool, Batches<Request, RecordedEvent[]>>();

/**
 * The one way in which a log grows. In one transaction it locks the workspace, decides, takes the
 * next positions, inserts, updates projections and enqueues jobs. It returns the events that the
 * order recorded, now or, if it is a retry, the first time.
 *
 * `alongside` changes ordinary tables in the same transaction, under the lock and before the
 * decision: to use up an invitation, say. If it throws, nothing is appended.
 */
export function append<Input>(
  { pool }: Database,
  workspace: string,
  order: Order<Input>,
  alongside?: Alongside,
): Promise<RecordedEvent[]> {
  let batches = waiting.get(pool);
  if (!batches) {
    batches = new Batches((id, requests) => {
      const end = requests.findIndex(goesAlone);
      const together = end < 0 ? requests : requests.slice(0, Math.max(end, 1));
      return inTransaction(pool, (client, unawaited) =>
        appendSome(client, unawaited, id, together),
      );
    });
    waiting.set(pool, batches);
  }
  return batches.add(workspace, { order, alongside });
}

/**
 * Every order is loaded from the workspace as the lock finds it. They are decided in turn, up to
 * the first that has read something which an earlier one changes: that one waits for the next
 * transaction. So the result is that of appending them one by one.
 */
async function appendSome(
  client: Connection,
  unawaited: Unawaited,
  workspace: string,
  requests: readonly Request[],
) {
  if (requests.some(founds)) await createLog(client, workspace);
  const { head: locked, states, orders } = await lockAndLoad(client, workspace, requests);

  let head: Head = locked;
  const changed = new Changed();
  const sealed: SealedEvent[] = [];
  const outcomes: Outcome[] = [];
  for (const { request, earlier, watched, decide } of orders) {
    const { order } = request;
    if (changed.disturbs(watched) || sealed.some(({ event }) => event.cause.id === order.id)) break;
    let decided: SealedEvent[];
    try {
      if (earlier.length > 0) {
        outcomes.push({ status: 'fulfilled', value: firstResult(earlier, order) });
        continue;
      }
      decided = decide(head, new Date().toISOString());
    } catch (reason) {
      if (!isPrecedentError(reason) || goesAlone(request)) throw reason;
      outcomes.push({ status: 'rejected', reason });
      continue;
    }
    const events = decided.map(({ event }) => event);
    outcomes.push({ status: 'fulfilled', value: events });
    if (events.length === 0) continue;
    for (const content of order.command.contents?.(order.input) ?? []) {
      await writeContent(client, workspace, content);
    }
    for (const one of decided) sealed.push(one);
    if (outcomes.length < orders.length) changed.add(events);
    head = events.at(-1)!;
  }

  if (sealed.length > 0) {
    const events = sealed.map(({ event }) => event);
    unawaited(writeEvents(client, workspace, sealed, catalogue.jobsFor(events)));
    // PostgreSQL stores the events while their states are worked out here.
    await sent();
    for (const versions of await statesAfter(states, locked, events)) {
      unawaited(storeVersions(client, workspace, versions));
    }
  }
  return outcomes;
}
