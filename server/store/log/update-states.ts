/** Works out how the events of one append change the stored states. */
import { LRUCache } from 'lru-cache';
import { onErasure } from '@/server/workspace/core/caches';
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
 * For each workspace, the follower entries that this process last wrote, which save an append a
 * round trip. They are valid while the workspace's row is the one that our last append left,
 * because whatever changes states also updates that row. The stamp includes the hash, since
 * PostgreSQL may reuse a transaction id after a crash.
 */
const lastWritten = new LRUCache<string, { stamp: string; followers: Known }>({ max: 100 });

/** For the one append that goes on to change states in another way, as an erasure does. */
export const forgetWrittenStates = (workspace: string): void => void lastWritten.delete(workspace);
onErasure(forgetWrittenStates);

/** Returns the versions to store, in groups that each name an entry at most once. */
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
