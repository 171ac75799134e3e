/**
 * Tracks what a command reads and what its events change, to tell which commands can share a
 * transaction.
 */
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey, type Key } from '@/server/workspace/core/key';
import { listFoldChanges, type Projection } from '@/server/workspace/core/projection';
import type { Entry, EventSelection, KeyRange, View } from '@/server/workspace/core/view';
import { catalogue } from '@/server/workspace/registry';

/**
 * Reads and writes are tracked by place: one entry, a whole projection, or the log itself, which
 * has this name.
 */
const THE_LOG = '';

const entryOf = ({ name }: Projection, key: string) => `${name} ${key}`;
/**
 * A read of a follower counts as a read of its whole source, because the entries that will change
 * are not known until the events are projected.
 */
const wholeOf = (projection: Projection) => (projection.follows?.source ?? projection).name;

export class ReadTrackingView implements View {
  readonly read = new Set<string>();

  constructor(private readonly view: View) {}

  get workspace(): string {
    return this.view.workspace;
  }

  get position(): number {
    return this.reading(THE_LOG).position;
  }

  get<State>(projection: Projection<State>, key: Key): Promise<State | undefined> {
    const place = projection.follows ? wholeOf(projection) : entryOf(projection, encodeKey(key));
    return this.reading(place).get(projection, key);
  }

  entries<State>(projection: Projection<State>, range?: KeyRange): Promise<Entry<State>[]> {
    return this.reading(wholeOf(projection)).entries(projection, range);
  }

  count(projection: Projection, range?: KeyRange): Promise<number> {
    return this.reading(wholeOf(projection)).count(projection, range);
  }

  events(positions: readonly number[]): Promise<RecordedEvent[]> {
    return this.reading(THE_LOG).events(positions);
  }

  latest<Data>(type: EventType<Data>, wanted: EventSelection): Promise<RecordedEvent<Data>[]> {
    return this.reading(THE_LOG).latest(type, wanted);
  }

  content(hash: string): Promise<Uint8Array> {
    return this.reading(THE_LOG).content(hash);
  }

  at(position: number): View {
    return this.reading(THE_LOG).at(position);
  }

  private reading(place: string): View {
    this.read.add(place);
    return this.view;
  }
}

export class WriteSet {
  private readonly places = new Set<string>();

  add(events: readonly RecordedEvent[]): void {
    for (const event of events) {
      this.places.add(THE_LOG);
      for (const { projection, fold } of catalogue.foldsOf(event.type)) {
        this.places.add(projection.name);
        for (const { key } of listFoldChanges(fold, event))
          this.places.add(entryOf(projection, key));
      }
    }
  }

  conflictsWith({ read }: ReadTrackingView): boolean {
    return [...read].some((place) => this.places.has(place));
  }
}
