import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import { PrecedentError } from '@/server/errors';
import { encodeKey } from '@/server/workspace/core/key';
import { ReplayedView } from '@/server/workspace/core/replayed-view';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { members } from '@/server/workspace/team/members/members';
import { catalogue } from '@/server/workspace/registry';
import { readHead, StoredLog } from './log';
import { lockHead } from './rebuild';
import { shortReads } from './short-reads';
import { StoredView } from './stored-view';
import { inTransaction } from './transaction';
import { Turns } from './turns';

// Requests that wait for one workspace's rebuild must not take every connection from the others.
const upgrading = new Turns(1);

/** The workspace now. Reads that follow one another may see later appends. */
export async function presentView(pool: pg.Pool, workspace: string): Promise<StoredView> {
  let head = await readHead(pool, workspace);
  if (!head) throw noSuchWorkspace();
  if (head.projections !== catalogue.fingerprint) {
    head = await upgrading.take(workspace, () =>
      inTransaction(pool, (client) => lockHead(client, workspace)),
    );
  }
  return new StoredView(pool, workspace, head.position);
}

/** The same, with a member's entry read already, in the one query that every request needs. */
export async function presentViewFor(pool: pg.Pool, workspace: string, member: string) {
  const { rows } = await shortReads(pool).query<{ position: number; state: string | null }>({
    name: 'head-and-member',
    text: `SELECT position, (SELECT state FROM states
                             WHERE workspace_id = $1 AND projection = $3 AND key = $4)
           FROM workspaces WHERE id = $1 AND projections = $2`,
    values: [workspace, catalogue.fingerprint, members.name, encodeKey(member)],
  });
  if (!rows[0]) return presentView(pool, workspace);
  const view = new StoredView(shortReads(pool), workspace, rows[0].position);
  view.states.remember(members, encodeKey(member), rows[0].state);
  return view;
}

// The past never changes, so a replay can serve every page that someone opens at that position.
const replays = new WeakMap<pg.Pool, LRUCache<string, View>>();

/** The workspace as it stood at a position of the log, up to the present view's. */
export function pastView(
  pool: pg.Pool,
  { workspace, position: end }: View,
  position: number,
): View {
  if (position < 1 || position > end) {
    throw new PrecedentError('not-found', `There is no event ${position}: the log ends at ${end}.`);
  }
  const cache = replays.get(pool) ?? new LRUCache({ max: 4, ttl: 600_000, ttlAutopurge: true });
  replays.set(pool, cache);
  const key = `${workspace} ${position}`;
  const view =
    cache.get(key) ?? new ReplayedView(new StoredLog(pool, workspace), workspace, position);
  cache.set(key, view);
  return view;
}

export interface Snapshot {
  readonly view: View;
  close(): Promise<void>;
}

/** The workspace now, and unchanging. It holds a connection until it is closed. */
export async function openSnapshot(pool: pg.Pool, workspace: string): Promise<Snapshot> {
  await presentView(pool, workspace);
  const client = await pool.connect();
  let closed: Promise<void> | undefined;
  const close = () =>
    (closed ??= client.query('ROLLBACK').then(
      () => client.release(),
      () => client.release(true),
    ));
  const whileOpen = (...args: Parameters<typeof client.query>) => {
    if (closed) throw new Error('The view was read after it was closed');
    return client.query(...args);
  };
  try {
    const [, head] = await Promise.all([
      client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'),
      readHead(client, workspace),
    ]);
    if (!head) throw noSuchWorkspace();
    const guarded = { query: whileOpen as typeof client.query };
    return { view: new StoredView(guarded, workspace, head.position), close };
  } catch (error) {
    await close();
    throw error;
  }
}
