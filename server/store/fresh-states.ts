import type { RecordedEvent } from '@/server/workspace/core/event';
import { type Projection, withFields } from '@/server/workspace/core/projection';
import { EntryFilter } from './entry-filter';
import { stretchesOf } from './milestones';
import { keysToRead, project, type Touched, touchedBy } from './project';
import { parseState, StateReader } from './read-states';
import { ENTRIES_KEPT } from './spacing';
import { type Connection, started } from './transaction';
import { insertVersions, storeVersions, type Version, versionOf } from './write-states';

const WRITES_AHEAD = 3;

interface Kept {
  /** As text, which the garbage collector moves far more cheaply than the objects of a state. */
  readonly version: Version;
  /** If not, the tables have no present version of it, and get one when it leaves memory. */
  readonly isStored: boolean;
}

interface Waiting {
  readonly touched: Touched;
  readonly milestone: number;
  readonly stored: StateReader;
}

/**
 * Projects a whole log into a workspace that has no states yet, in memory that does not grow.
 * While it folds one stretch, PostgreSQL stores those before it and reads for the one after.
 */
export class FreshStates {
  private readonly seen = new EntryFilter();
  /** The entry that was changed longest ago comes first. */
  private readonly kept = new Map<Projection, Map<string, Kept>>();
  private readonly writes: Promise<unknown>[] = [];
  private waiting?: Waiting;

  constructor(
    private readonly client: Connection,
    private readonly workspace: string,
  ) {}

  async add(events: readonly RecordedEvent[]): Promise<void> {
    for (const stretch of stretchesOf(events)) {
      const stored = new StateReader(this.client, this.workspace);
      const next = { touched: touchedBy(stretch.events), milestone: stretch.milestone, stored };
      const isReading = this.readAhead(next);
      if (this.waiting) await this.fold(this.waiting);
      this.waiting = isReading ? next : undefined;
      if (!isReading) await this.fold(next);
    }
  }

  async finish(): Promise<void> {
    if (this.waiting) await this.fold(this.waiting);
    const unstored = [...this.kept.values()].flatMap((entries) => release(entries, 0));
    await Promise.all([...this.writes, insertVersions(this.client, this.workspace, unstored)]);
  }

  /** What the waiting stretch changes may be read too early here, but will be taken from memory. */
  private readAhead({ touched, stored }: Waiting): boolean {
    let isReading = false;
    for (const [projection, entries] of touched) {
      for (const key of keysToRead(projection, entries)) {
        if (this.keptOf(projection).has(key) || !this.seen.mayHave(projection, key)) continue;
        void started(stored.getEncoded(projection, key));
        isReading = true;
      }
    }
    return isReading;
  }

  private keptOf(projection: Projection): Map<string, Kept> {
    let entries = this.kept.get(projection);
    if (!entries) this.kept.set(projection, (entries = new Map<string, Kept>()));
    return entries;
  }

  private stateOf(stored: StateReader, projection: Projection, key: string): unknown {
    const kept = this.keptOf(projection).get(key);
    if (kept) return parseState(kept.version.json);
    return this.seen.mayHave(projection, key) ? stored.getEncoded(projection, key) : undefined;
  }

  private async fold({ touched, milestone, stored }: Waiting): Promise<void> {
    const getEncoded = (projection: Projection, key: string) =>
      this.stateOf(stored, projection, key);
    const rows = await project({ getEncoded }, touched);

    const [added, changed]: [Version[], Version[]] = [[], []];
    for (const row of rows) {
      const { projection, key } = row;
      const entries = this.kept.get(projection);
      const was = entries?.get(key);
      const isStored = was ? was.isStored : !this.seen.add(projection, key);
      const version = versionOf(row, milestone);
      if (isStored) changed.push(version);
      else if (was && was.version.since < milestone)
        added.push(withFields(was.version, { until: milestone }));
      else if (!entries) added.push(version);
      if (was) entries!.delete(key);
      entries?.set(key, { version, isStored });
    }
    for (const entries of this.kept.values()) {
      for (const version of release(entries, Math.max(ENTRIES_KEPT, rows.length)))
        added.push(version);
    }
    const { client, workspace } = this;
    const writing = Promise.all([
      insertVersions(client, workspace, added),
      storeVersions(client, workspace, changed),
    ]);
    if (this.writes.push(started(writing)) > WRITES_AHEAD) await this.writes.shift();
  }
}

/** Forgets the oldest entries, down to a number, and gives those that are not stored yet. */
function release(entries: Map<string, Kept>, most: number): Version[] {
  const unstored: Version[] = [];
  for (const [key, kept] of entries) {
    if (entries.size <= most) break;
    entries.delete(key);
    if (!kept.isStored) unstored.push(kept.version);
  }
  return unstored;
}
