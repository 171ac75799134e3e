import type { RecordedEvent } from '@/server/workspace/core/event';
import { type Projection, withFields } from '@/server/workspace/core/projection';
import { BloomFilter } from './bloom-filter';
import { splitAtMilestones } from './milestones';
import { keysToRead, project, type ChangesByEntry, groupChanges } from './project';
import { parseState, StateReader } from './read-states';
import { ENTRIES_KEPT } from './sizes';
import { type Connection, started } from './transaction';
import { insertVersions, storeVersions, type StateVersion, toVersion } from './write-states';

const WRITES_AHEAD = 3;

/** As text, which the garbage collector moves far more cheaply than the objects of a state. */
interface Kept extends StateVersion {
  /** If not, the tables have no present version of it, and get one when it leaves memory. */
  readonly isStored: boolean;
}

/** The entry that was changed longest ago comes first. */
type KeptEntries = Map<string, Kept>;

interface Part {
  readonly touched: ChangesByEntry;
  readonly milestone: number;
  readonly stored: StateReader;
}

/**
 * Projects a whole log into a workspace that has no states yet, in bounded memory. While it folds
 * one part, PostgreSQL stores those before it and reads for the one after.
 */
export class StateBuilder {
  private readonly seen = new BloomFilter();
  /** Only for the projections whose folds read. */
  private readonly kept = new Map<Projection, KeptEntries>();
  private readonly writes: Promise<unknown>[] = [];
  private waiting?: Part;

  constructor(
    private readonly client: Connection,
    private readonly workspace: string,
  ) {}

  async add(events: readonly RecordedEvent[]): Promise<void> {
    for (const { events: some, milestone } of splitAtMilestones(events)) {
      for (const touched of groupChanges(some)) {
        const next = { touched, milestone, stored: new StateReader(this.client, this.workspace) };
        const isReading = this.readAhead(next);
        if (this.waiting) await this.fold(this.waiting);
        this.waiting = isReading ? next : undefined;
        if (!isReading) await this.fold(next);
      }
    }
  }

  async finish(): Promise<void> {
    if (this.waiting) await this.fold(this.waiting);
    await this.write(this.release(0), []);
    await Promise.all(this.writes);
  }

  /** What the waiting part changes may be read too early here, but will be taken from memory. */
  private readAhead({ touched, stored }: Part): boolean {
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

  private keptOf(projection: Projection): KeptEntries {
    let entries = this.kept.get(projection);
    if (!entries) this.kept.set(projection, (entries = new Map<string, Kept>()));
    return entries;
  }

  private async fold({ touched, milestone, stored }: Part): Promise<void> {
    const getEncoded = (projection: Projection, key: string) => {
      const kept = this.keptOf(projection).get(key);
      if (kept) return parseState(kept.json);
      return this.seen.mayHave(projection, key) ? stored.getEncoded(projection, key) : undefined;
    };
    const rows = await project({ getEncoded }, touched);

    const [added, changed]: [StateVersion[], StateVersion[]] = [[], []];
    for (const row of rows) {
      const entries = this.kept.get(row.projection);
      const was = entries?.get(row.key);
      const isStored = was ? was.isStored : !this.seen.add(row.projection, row.key);
      const version = Object.assign(toVersion(row, milestone), { isStored });
      if (isStored) changed.push(version);
      else if (was && was.since < milestone) added.push(withFields(was, { until: milestone }));
      else if (!entries) added.push(version);
      if (was) entries!.delete(row.key);
      entries?.set(row.key, version);
    }
    await this.write(added.concat(this.release(Math.max(ENTRIES_KEPT, rows.length))), changed);
  }

  /** Forgets each projection's oldest entries, down to a number, and gives those not stored yet. */
  private release(most: number): StateVersion[] {
    const unstored: StateVersion[] = [];
    for (const entries of this.kept.values()) {
      for (const [key, kept] of entries) {
        if (entries.size <= most) break;
        entries.delete(key);
        if (!kept.isStored) unstored.push(kept);
      }
    }
    return unstored;
  }

  private async write(
    added: readonly StateVersion[],
    changed: readonly StateVersion[],
  ): Promise<void> {
    const { client, workspace } = this;
    const writing = Promise.all([
      insertVersions(client, workspace, added),
      storeVersions(client, workspace, changed),
    ]);
    if (this.writes.push(started(writing)) > WRITES_AHEAD) await this.writes.shift();
  }
}
