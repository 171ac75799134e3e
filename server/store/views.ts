import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import { PrecedentError } from '@/server/errors';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { encodeKey } from '@/server/workspace/core/key';
import { ReplayedView } from '@/server/workspace/core/replayed-view';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { members } from '@/server/workspace/team/members/members';
import { catalogue } from '@/server/workspace/registry';
import { readHead, readHeadAndState, StoredLog } from './log/stored-log';
import { lockAndUpgrade } from './log/replay';
import { beginSnapshot, type Snapshot } from './log/snapshot';
import { shareConnection } from './log/shared-connection';
import { StoredView } from './log/stored-view';
import { inTransaction } from './log/transaction';
import { KeyedSemaphore } from './keyed-semaphore';

// Requests that wait for one workspace's rebuild must not take every connection from the others.
const upgrading = new KeyedSemaphore(1);

/** Returns a view of the workspace as it is now. Later reads through it may see later appends. */
export async function presentView(pool: pg.Pool, workspace: string): Promise<StoredView> {
  let head = await readHead(pool, workspace);
  if (!head) throw noSuchWorkspace();
  if (head.projections !== catalogue.fingerprint) {
    head = await upgrading.run(workspace, () =>
      inTransaction(pool, (client) => lockAndUpgrade(client, workspace)),
    );
  }
  return new StoredView(pool, workspace, head.position);
}

/**
 * Works like `presentView`, and also reads a member's entry in the same query, since every request
 * needs it.
 */
export async function openMemberView(pool: pg.Pool, workspace: string, member: string) {
  const connection = shareConnection(pool);
  const key = encodeKey(member);
  const row = await readHeadAndState(connection, workspace, members.name, key);
  if (!row) return presentView(pool, workspace);
  const view = new StoredView(connection, workspace, row.position);
  view.states.remember(members, key, row.state);
  return view;
}

// Only an erasure changes the past, so a replay can serve every page that someone opens at that position.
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
  const cache =
    replays.get(pool) ??
    clearedOnErasure(new LRUCache<string, View>({ max: 4, ttl: 600_000, ttlAutopurge: true }));
  replays.set(pool, cache);
  const key = `${workspace} ${position}`;
  const view =
    cache.get(key) ?? new ReplayedView(new StoredLog(pool, workspace), workspace, position);
  cache.set(key, view);
  return view;
}

/** Opens a view of the present that later appends do not change. It holds a connection until closed. */
export async function openSnapshot(pool: pg.Pool, workspace: string): Promise<Snapshot> {
  await presentView(pool, workspace);
  return beginSnapshot(pool, workspace);
}
