import type { EventType, RecordedEvent } from './event';
import { encodeKey, type Key } from './key';
import {
  addChanges,
  type EntryChange,
  changesBy,
  applyChanges,
  type Projection,
  type StateTransition,
} from './projection';
import { StateTable } from './state-table';
import { type Entry, type EventSelection, type KeyRange, upTo, type View } from './view';

/** The states as they stood at one position of the log. */
export interface Milestone {
  readonly position: number;
  getEncoded<State>(projection: Projection<State>, key: string): Promise<State | undefined>;
  entries<State>(projection: Projection<State>, range: KeyRange): Promise<Entry<State>[]>;
}

export const BEGINNING: Milestone = {
  position: 0,
  getEncoded: () => Promise.resolve(undefined),
  entries: () => Promise.resolve([]),
};

/** Where a replayed view gets its past: the database, or a log held in memory. */
export interface LogSource extends Pick<View, 'events' | 'content'> {
  latest<Data>(
    type: EventType<Data>,
    wanted: EventSelection & { before: number },
  ): Promise<RecordedEvent<Data>[]>;
  /** The last milestone that is not after a position. */
  milestoneAt(position: number): Milestone;
  /** The events of some types after one position and up to another, in order. */
  eventsOfTypes(types: readonly string[], after: number, upTo: number): Promise<RecordedEvent[]>;
}

/** The changes that the events since the milestone make to a projection, by key. */
type Changes<State> = ReadonlyMap<string, readonly EntryChange<State>[]>;

/**
 * The entries that changed since the milestone, as they were then and as they are at the view's
 * position.
 */
interface Touched<State> {
  readonly steps: readonly StateTransition<State>[];
  readonly before: StateTable<State>;
  readonly after: StateTable<State>;
}

/**
 * The workspace at a past position: a milestone, overlaid with what the events since then did.
 * They are replayed for each projection when it is first read.
 */
export class ReplayedView implements View {
  private readonly milestone: Milestone;
  private readonly changes = new Map<string, Promise<Changes<unknown>>>();
  private readonly touched = new Map<string, Promise<Touched<unknown>>>();

  constructor(
    private readonly log: LogSource,
    readonly workspace: string,
    readonly position: number,
  ) {
    this.milestone = log.milestoneAt(position);
  }

  async get<State>(projection: Projection<State>, key: Key): Promise<State | undefined> {
    const encoded = encodeKey(key);
    const [changes, state] = await Promise.all([
      this.changesTo(projection),
      this.milestone.getEncoded(projection, encoded),
    ]);
    return applyChanges(state, changes.get(encoded));
  }

  async entries<State>(
    projection: Projection<State>,
    range: KeyRange = {},
  ): Promise<Entry<State>[]> {
    const { before, after } = await this.touchedIn(projection);
    const { limit = Infinity, descending } = range;
    const precedes = (a: Entry<State>, b: Entry<State>) =>
      descending ? a.cursor > b.cursor : a.cursor < b.cursor;
    let merged = after.entries(range);
    // The milestone is read only until the page is full, however many of its entries are outdated.
    for (let next = range; ;) {
      const stored = await this.milestone.entries(projection, next);
      const outdated = new Set(before.entries(next).map(({ cursor }) => cursor));
      merged = merged
        .concat(stored.filter(({ cursor }) => !outdated.has(cursor)))
        .sort((a, b) => (precedes(a, b) ? -1 : 1))
        .slice(0, limit);
      const last = stored.at(-1);
      if (!last || stored.length < (next.limit ?? Infinity)) return merged;
      if (merged.length === limit && !precedes(last, merged.at(-1)!)) return merged;
      next = { ...range, after: last.cursor, limit: 2 * stored.length };
    }
  }

  async count(projection: Projection, range?: KeyRange): Promise<number> {
    return (await this.entries(projection, range)).length;
  }

  events(positions: readonly number[]): Promise<RecordedEvent[]> {
    return this.log.events(positions.filter((position) => position <= this.position));
  }

  latest<Data>(type: EventType<Data>, wanted: EventSelection): Promise<RecordedEvent<Data>[]> {
    return this.log.latest(type, upTo(this.position, wanted));
  }

  content(hash: string): Promise<Uint8Array> {
    return this.log.content(hash);
  }

  at(position: number): View {
    return new ReplayedView(this.log, this.workspace, Math.min(position, this.position));
  }

  private changesTo<State>(projection: Projection<State>): Promise<Changes<State>> {
    return once(this.changes, projection.name, async () => {
      const { follows } = projection;
      const changes = follows
        ? follows.changes((await this.touchedIn(follows.source)).steps)
        : await this.replay(projection);
      const byKey = new Map<string, EntryChange<State>[]>();
      addChanges(byKey, changes);
      return byKey;
    }) as Promise<Changes<State>>;
  }

  private async replay<State>({ folds }: Projection<State>): Promise<EntryChange<State>[]> {
    const types = folds.map(({ type }) => type);
    const events = await this.log.eventsOfTypes(types, this.milestone.position, this.position);
    return events.flatMap((event) => changesBy(folds, event));
  }

  private touchedIn<State>(projection: Projection<State>): Promise<Touched<State>> {
    return once(this.touched, projection.name, async () => {
      const changes = [...(await this.changesTo(projection))];
      const found = await Promise.all(
        changes.map(([key]) => this.milestone.getEncoded(projection, key)),
      );
      const steps = changes.map(
        ([, some], at) => [found[at], applyChanges(found[at], some)] as const,
      );
      const tableOf = (side: 0 | 1) =>
        new StateTable(
          projection,
          steps.flatMap(({ [side]: state }, at) =>
            state === undefined ? [] : [[changes[at]![0], state] as const],
          ),
        );
      return { steps, before: tableOf(0), after: tableOf(1) };
    }) as Promise<Touched<State>>;
  }
}

/** Caches a read. A failed read is forgotten, because the view may outlive a lost connection. */
function once<Value>(known: Map<string, Promise<Value>>, key: string, work: () => Promise<Value>) {
  let value = known.get(key);
  if (!value) {
    known.set(key, (value = work()));
    value.catch(() => known.delete(key));
  }
  return value;
}
