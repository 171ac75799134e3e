import type { RecordedEvent } from '@/server/workspace/core/event';
import { type Projection, withFields } from '@/server/workspace/core/projection';
import { BloomFilter } from './bloom-filter';
import { splitAtMilestones } from './milestones';
import { keysToRead, project, type ChangesByEntry, groupChanges } from './project';
import { parseState, StateReader } from './read-states';
import { ENTRIES_KEPT } from './sizes';
import { type Connection, deferRejection } from './transaction';
import { insertVersions, storeVersions, type StateVersion, toVersion } from './write-states';

const WRITES_AHEAD = 3;

/**
 * An entry held in memory. It is JSON text, which the garbage collector moves far more cheaply than
 * objects.
 */
interface Kept extends StateVersion {
  /**
   * Whether `states` has a row for the entry. If not, the row is inserted when the entry leaves
   * memory.
   */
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
 * Projects a whole log into a workspace that has no states yet, in bounded memory. While one part
 * is folded, PostgreSQL stores the parts before it and reads the states for the part after it.
 */
export class StateBuilder {
  private readonly seen = new BloomFilter();
  /** Entries are kept only for the projections whose folds read the previous state. */
  private readonly kept = new Map<Projection, KeptEntries>();
  private readonly writes: Promise<unknown>[] = [];
  private waiting?: Part;

  constructor(
    private readonly client: Connection,
    private readonly workspace: string,
    /** If it is given, only these projections and their followers are built. */
    private readonly only?: ReadonlySet<Projection>,
  ) {}

  async add(events: readonly RecordedEvent[]): Promise<void> {
    for (const { events: some, milestone } of splitAtMilestones(events)) {
      for (const touched of groupChanges(some, this.only)) {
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

  /**
   * Starts reading the states that a part needs, and says whether there are any. A state that the
   * waiting part changes is read too early here, but `fold` then takes it from memory instead.
   */
  private readAhead({ touched, stored }: Part): boolean {
    let isReading = false;
    for (const [projection, entries] of touched) {
      for (const key of keysToRead(projection, entries)) {
        if (this.keptOf(projection).has(key) || !this.seen.mayHave(projection, key)) continue;
        void deferRejection(stored.getEncoded(projection, key));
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

  /**
   * Evicts each projection's oldest entries until `most` are left, and returns those that still
   * have to be stored.
   */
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
    if (this.writes.push(deferRejection(writing)) > WRITES_AHEAD) await this.writes.shift();
  }
}
