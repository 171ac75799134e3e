import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey, type Key } from '@/server/workspace/core/key';
import type { Projection } from '@/server/workspace/core/projection';
import { ReplayedView } from '@/server/workspace/core/replayed-view';
import {
  type Entry,
  type EventSelection,
  type KeyRange,
  upTo,
  type View,
} from '@/server/workspace/core/view';
import { StoredLog } from './stored-log';
import { StateReader } from './read-states';
import type { Connection } from './transaction';

/** The workspace as the `states` table has it. It serves one request, one task or one append. */
export class StoredView implements View {
  readonly log: StoredLog;

  constructor(
    connection: Connection,
    readonly workspace: string,
    readonly position: number,
    readonly states = new StateReader(connection, workspace),
  ) {
    this.log = new StoredLog(connection, workspace);
  }

  get<State>(projection: Projection<State>, key: Key): Promise<State | undefined> {
    return this.states.getEncoded(projection, encodeKey(key));
  }

  entries<State>(projection: Projection<State>, range: KeyRange = {}): Promise<Entry<State>[]> {
    return this.states.entries(projection, range);
  }

  count(projection: Projection, range: KeyRange = {}): Promise<number> {
    return this.states.count(projection, range);
  }

  events(positions: readonly number[]): Promise<RecordedEvent[]> {
    return this.log.events(positions);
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
}
