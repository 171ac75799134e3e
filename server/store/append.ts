import type pg from 'pg';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { CommandRequest } from '@/server/workspace/execute';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { type Appended, appended } from './appended';
import { BatchQueue } from './batch-queue';
import type { Database, PrismaTables } from './database';
import { appendBatch } from './log/append-batch';
import { inMixedTransaction, inTransaction, deferRejection } from './log/transaction';
import { createLog } from './log/write-events';

type ChangeTables = (tables: PrismaTables) => Promise<unknown>;

interface PendingAppend {
  readonly request: CommandRequest;
  readonly changeTables?: ChangeTables;
}

const createsWorkspace = ({ command }: CommandRequest) => command.name === createWorkspace.name;

/** These appends write before they decide, so a refusal has to roll the transaction back. */
const needsOwnTransaction = ({ request, changeTables }: PendingAppend) =>
  createsWorkspace(request) || changeTables !== undefined;

// The workspace's row lock is what puts appends in order. Appends that would only wait at that lock
// wait in this queue instead, where they hold no connection, and then share one transaction.
const queues = new WeakMap<pg.Pool, BatchQueue<PendingAppend, RecordedEvent[]>>();

/**
 * The one way in which a log grows. In one transaction it locks the workspace, decides, takes the
 * next positions, inserts, updates projections and enqueues jobs. It returns the events that the
 * command recorded. For a retry, those are the events of the first attempt.
 *
 * `changeTables` changes ordinary tables in the same transaction, under the lock and before the
 * decision, for example to use up an invitation. If it throws, nothing is appended.
 */
export async function append<Input>(
  database: Database,
  workspace: string,
  request: CommandRequest<Input>,
  changeTables?: ChangeTables,
): Promise<RecordedEvent[]> {
  let queue = queues.get(database.pool);
  if (!queue) {
    queue = new BatchQueue((id, pending) => appendNext(database, id, pending));
    queues.set(database.pool, queue);
  }
  const [started, notBefore] = [performance.now(), new Date().toISOString()];
  const events = await queue.add(workspace, { request, changeTables });
  // A retry returns the older events of its first attempt, which have been counted already.
  if (appended.hasSubscribers && events[0] && events[0].time >= notBefore)
    appended.publish({ events, seconds: (performance.now() - started) / 1000 } satisfies Appended);
  return events;
}

/** Appends one command from a thread, which has a pool but no Prisma client. */
export async function appendFromThread<Input>(
  pool: pg.Pool,
  workspace: string,
  request: CommandRequest<Input>,
): Promise<void> {
  const [outcome] = await inTransaction(pool, (client, unawaited) =>
    appendBatch(client, unawaited, workspace, [request]),
  );
  if (outcome?.status === 'rejected') throw outcome.reason;
}

/** Appends as many of the first pending commands as can share a transaction. */
function appendNext(database: Database, workspace: string, pending: readonly PendingAppend[]) {
  const end = pending.findIndex(needsOwnTransaction);
  if (end === 0) return appendAlone(database, workspace, pending[0]!);
  const requests = (end < 0 ? pending : pending.slice(0, end)).map(({ request }) => request);
  return inTransaction(database.pool, (client, unawaited) =>
    appendBatch(client, unawaited, workspace, requests),
  );
}

function appendAlone({ prisma }: Database, workspace: string, pending: PendingAppend) {
  const { request, changeTables } = pending;
  return inMixedTransaction(prisma, async (tables, client) => {
    if (createsWorkspace(request)) await createLog(client, workspace);
    const outcomes = await appendBatch(
      client,
      (query) => void deferRejection(query),
      workspace,
      [request],
      changeTables && (() => changeTables(tables)),
    );
    if (outcomes[0]?.status === 'rejected') throw outcomes[0].reason;
    return outcomes;
  });
}
