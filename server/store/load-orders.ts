/** The first half of an append: taking the lock, and reading what each order needs. */
import type { RecordedEvent } from '@/server/workspace/core/event';
import { type Order, prepare } from '@/server/workspace/execute';
import { WatchedView } from './footprint';
import { StoredLog } from './log';
import { lockHead } from './rebuild';
import { StoredView } from './stored-view';
import type { Connection } from './transaction';

export type Alongside = (client: Connection) => Promise<unknown>;

export interface Request {
  readonly order: Order;
  readonly alongside?: Alongside;
}

/** A refusal is kept for the order's turn, since an earlier order may take away its reason. */
async function load(
  client: Connection,
  view: StoredView,
  request: Request,
  recorded: readonly RecordedEvent[],
) {
  const { order, alongside } = request;
  const earlier = recorded.filter(({ cause }) => cause.id === order.id);
  const watched = new WatchedView(view);
  if (earlier.length > 0) return { request, earlier, watched, decide: () => [] };
  await alongside?.(client);
  const decide = await prepare(watched, order).catch((reason: unknown) => () => {
    throw reason;
  });
  return { request, earlier, watched, decide };
}

export async function lockAndLoad(
  client: Connection,
  workspace: string,
  requests: readonly Request[],
) {
  const [head, recorded] = await Promise.all([
    lockHead(client, workspace),
    new StoredLog(client, workspace).eventsOfCommands(requests.map(({ order }) => order.id)),
  ]);
  const view = new StoredView(client, workspace, head.position);
  const orders = await Promise.all(requests.map((one) => load(client, view, one, recorded)));
  return { head, states: view.states, orders };
}
