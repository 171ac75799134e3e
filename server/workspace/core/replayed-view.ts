import type { EventType, RecordedEvent } from './event';
import { encodeKey, type Key } from './key';
import { type Change, changesOf, type Projection, type Step } from './projection';
import { StateTable } from './state-table';
import { type Entry, type Latest, type Range, upTo, type View } from './view';

/** The states as they stood at one position of the log. */
export interface Milestone {
  readonly position: number;
  getEncoded<State>(projection: Projection<State>, key: string): Promise<State | undefined>;
  entries<State>(projection: Projection<State>, range: Range): Promise<Entry<State>[]>;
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
    wanted: Latest & { before: number },
  ): Promise<RecordedEvent<Data>[]>;
  /** The last milestone that is not after a position. */
  milestoneAt(position: number): Milestone;
  /** The events of some types after one position and up to another, in order. */
  eventsOfTypes(types: readonly string[], after: number, upTo: number): Promise<RecordedEvent[]>;
}

/** The entries of one projection that events since the milestone have touched. */
interface Touched<State> {
  readonly steps: ReadonlyMap<string, Step<State>>;
  readonly before: StateTable<State>;
  readonly after: StateTable<State>;
}

/**
 * The workspace at a past position: a milestone, overlaid with what the events since then did.
 * They are replayed for each projection when it is first read.
 */
export class ReplayedView implements View {
  private readonly milestone: Milestone;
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
    const step = (await this.touchedIn(projection)).steps.get(encoded);
    return step ? step[1] : this.milestone.getEncoded(projection, encoded);
  }

  async entries<State>(projection: Projection<State>, range: Range = {}): Promise<Entry<State>[]> {
    const { before, after } = await this.touchedIn(projection);
    const outdated = before.entries({ ...range, limit: undefined });
    const dropped = new Set(outdated.map(({ cursor }) => cursor));
    const limit = range.limit === undefined ? undefined : range.limit + dropped.size;
    const kept = await this.milestone.entries(projection, { ...range, limit });
    const order = range.descending ? -1 : 1;
    return kept
      .filter(({ cursor }) => !dropped.has(cursor))
      .concat(after.entries(range))
      .sort((a, b) => (a.cursor < b.cursor ? -order : order))
      .slice(0, range.limit);
  }

  async count(projection: Projection, range?: Range): Promise<number> {
    return (await this.entries(projection, range)).length;
  }

  events(positions: readonly number[]): Promise<RecordedEvent[]> {
    return this.log.events(positions.filter((position) => position <= this.position));
  }

  latest<Data>(type: EventType<Data>, wanted: Latest): Promise<RecordedEvent<Data>[]> {
    return this.log.latest(type, upTo(this.position, wanted));
  }

  content(hash: string): Promise<Uint8Array> {
    return this.log.content(hash);
  }

  at(position: number): View {
    return new ReplayedView(this.log, this.workspace, Math.min(position, this.position));
  }

  private touchedIn<State>(projection: Projection<State>): Promise<Touched<State>> {
    let touched = this.touched.get(projection.name);
    if (!touched) {
      touched = this.replay(projection);
      this.touched.set(projection.name, touched);
      touched.catch(() => this.touched.delete(projection.name));
    }
    return touched as Promise<Touched<State>>;
  }

  private async replay(projection: Projection): Promise<Touched<unknown>> {
    const { follows } = projection;
    const changes = follows
      ? follows.changes([...(await this.touchedIn(follows.source)).steps.values()])
      : await changesBetween(this.log, projection, this.milestone.position, this.position);
    const keys = [...new Set(changes.map(({ key }) => key))];
    const found = await Promise.all(keys.map((key) => this.milestone.getEncoded(projection, key)));
    const present = keys
      .map((key, at) => [key, found[at]] as const)
      .filter(([, state]) => state !== undefined);
    const [before, after] = [
      new StateTable(projection, present),
      new StateTable(projection, present),
    ];
    after.apply(changes);
    const steps = new Map(
      keys.map((key, at) => [key, [found[at], after.states.get(key)] as const]),
    );
    return { steps, before, after };
  }
}

async function changesBetween<State>(
  log: LogSource,
  { folds }: Projection<State>,
  after: number,
  end: number,
): Promise<Change<State>[]> {
  const events = await log.eventsOfTypes(
    folds.map(({ type }) => type),
    after,
    end,
  );
  return events.flatMap((event) =>
    folds.flatMap((fold) => (fold.type === event.type ? changesOf(fold, event) : [])),
  );
}
