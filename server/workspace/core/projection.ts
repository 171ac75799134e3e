import type { EventType, RecordedEvent } from './event';
import { encodeKey, type Key } from './key';

/** What one event does to one entry. An entry that evolves to `undefined` is removed. */
export interface EntryChange<State> {
  readonly key: string;
  /** Whether `evolve` looks at the entry as it was. If not, the store need not fetch it. */
  readonly reads: boolean;
  evolve(state: State | undefined): State | undefined;
}

type Changes<State> = EntryChange<State> | readonly EntryChange<State>[];

/** An entry before and after some events. */
export type StateTransition<State = unknown> = readonly [
  before: State | undefined,
  after: State | undefined,
];

export interface Fold<State> {
  readonly type: string;
  changes(event: RecordedEvent): Changes<State>;
}

/**
 * Keyed states, each a fold over events and nothing else. States are plain JSON and are never
 * mutated. Because no fold reads another entry, one projection can be replayed alone.
 */
export interface Projection<State = unknown> {
  readonly name: string;
  /** Raise it when the folds or the shape change: stored states are then rebuilt. */
  readonly version?: number;
  readonly folds: readonly Fold<State>[];
  /**
   * Gives an entry's key in a second order of listing. Entries for which it is undefined are left
   * out of that order.
   */
  index?(state: State): Key | undefined;
  /**
   * A follower has this instead of folds: it is derived from another projection's entries. See
   * follower.ts.
   */
  readonly follows?: {
    readonly source: Projection;
    /**
     * The result may depend only on each entry's net change, because intermediate states are not
     * reported.
     */
    changes(steps: readonly StateTransition[]): readonly EntryChange<State>[];
  };
}

export function on<Data, State>(
  type: EventType<Data>,
  changes: (event: RecordedEvent<Data>) => Changes<State>,
): Fold<State> {
  return { type: type.type, changes };
}

export function put<State>(key: Key, state: NoInfer<State>): EntryChange<State> {
  return { key: encodeKey(key), reads: false, evolve: () => state };
}

export function remove<State>(key: Key): EntryChange<State> {
  return { key: encodeKey(key), reads: false, evolve: () => undefined };
}

export function upsert<State>(
  key: Key,
  evolve: (state: State | undefined) => NoInfer<State> | undefined,
): EntryChange<State> {
  return { key: encodeKey(key), reads: true, evolve };
}

/** Changes an entry if there is one. */
export function update<State>(
  key: Key,
  evolve: (state: State) => NoInfer<State> | undefined,
): EntryChange<State> {
  return upsert<State>(key, (state) => (state === undefined ? undefined : evolve(state)));
}

export function listFoldChanges<State>(
  fold: Fold<State>,
  event: RecordedEvent,
): readonly EntryChange<State>[] {
  const changes = fold.changes(event);
  return 'key' in changes ? [changes] : changes;
}

/** Lists the changes that one event makes through all of a projection's folds. */
export function changesBy<State>(
  folds: readonly Fold<State>[],
  event: RecordedEvent,
): EntryChange<State>[] {
  return folds.flatMap((fold) => (fold.type === event.type ? listFoldChanges(fold, event) : []));
}

/** Appends each change to the list for its key. */
export function addChanges<State>(
  byKey: Map<string, EntryChange<State>[]>,
  changes: readonly EntryChange<State>[],
): void {
  for (const change of changes) {
    const earlier = byKey.get(change.key);
    if (earlier) earlier.push(change);
    else byKey.set(change.key, [change]);
  }
}

export function applyChanges<State>(
  state: State | undefined,
  changes: readonly EntryChange<State>[] = [],
): State | undefined {
  return changes.reduce((was, change) => change.evolve(was), state);
}

/**
 * Returns an entry's place in its projection's index. The entry's own key comes last, so that no
 * two places are equal.
 */
export function sortKey<State>(
  projection: Projection<State>,
  key: string,
  state: State,
): string | undefined {
  const index = projection.index?.(state);
  return index === undefined ? undefined : encodeKey(index) + key;
}

/**
 * Equals `{ ...state, ...fields }`, which V8 runs several times slower when it adds a field. Use it
 * in folds that run often.
 */
export const withFields = <State extends object, Fields extends object>(
  state: State,
  fields: Fields,
): State & Fields => Object.assign({}, state, fields);
