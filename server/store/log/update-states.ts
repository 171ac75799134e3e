/** What an append's events do to the stored states. */
import { LRUCache } from 'lru-cache';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { Projection } from '@/server/workspace/core/projection';
import type { LockedHead } from './locks';
import { splitAtMilestones } from './milestones';
import { project, groupChanges } from './project';
import { parseState, type StateReader } from './read-states';
import { type StateVersion, toVersion } from './write-states';

type Known = Map<string, string | null>;

const MOST_KEPT = 2000;

/**
 * By workspace, the tallies and other followers that this process has written, which spare an append a round trip.
 * They hold for as long as the workspace's row is the one that its last append left, since whatever
 * changes states also updates that row. The hash is in the stamp because PostgreSQL may give a
 * transaction's id again after a crash.
 */
const lastWritten = new LRUCache<string, { stamp: string; followers: Known }>({ max: 100 });

/** The versions to store, in parts that each name an entry at most once. */
export async function computeNewStates(
  stored: StateReader,
  head: LockedHead,
  events: readonly RecordedEvent[],
): Promise<StateVersion[][]> {
  const { workspace, hash } = events.at(-1)!;
  const last = lastWritten.get(workspace);
  lastWritten.delete(workspace);
  const holds = last?.stamp === `${head.writtenBy} ${head.hash}`;
  const followers = holds ? last.followers : new Map<string, string | null>();
  const others: Known = new Map();
  const knownOf = ({ follows }: Projection) => (follows ? followers : others);

  function getEncoded(projection: Projection, key: string) {
    const json = knownOf(projection).get(`${projection.name} ${key}`);
    return json === undefined ? stored.getEncoded(projection, key) : parseState(json);
  }
  const versions: StateVersion[][] = [];
  for (const segment of splitAtMilestones(events)) {
    for (const touched of groupChanges(segment.events)) {
      const rows = await project({ getEncoded }, touched);
      versions.push(
        rows.map((row) => {
          const version = toVersion(row, segment.milestone);
          knownOf(row.projection).set(`${version.projection} ${version.key}`, version.json);
          return version;
        }),
      );
    }
  }
  const stamp = `${head.transaction} ${hash}`;
  if (followers.size <= MOST_KEPT) lastWritten.set(workspace, { stamp, followers });
  return versions;
}
