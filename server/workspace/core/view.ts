import { PrecedentError } from '@/server/errors';
import type { EventType, RecordedEvent } from './event';
import { AFTER_ALL, encodeKey, type Key } from './key';
import type { Projection } from './projection';

export interface KeyRange {
  /** Lists entries in the order of the projection's index instead of its keys. */
  readonly indexed?: boolean;
  readonly prefix?: Key;
  /** The cursor of the last entry already seen. */
  readonly after?: string | null;
  readonly descending?: boolean;
  readonly limit?: number;
}

/** Selects among the events of one type. */
export interface EventSelection {
  readonly concept?: string;
  /** Only events whose actor is this member. */
  readonly member?: string;
  /** Only events before this position. */
  readonly before?: number;
  readonly limit: number;
}

export interface Entry<State> {
  readonly cursor: string;
  readonly state: State;
}

/**
 * A workspace as it stood at one position of its log. Deciders, tasks and pages read through
 * this alone, so the same code serves the database, a past position and an audit file.
 */
export interface View {
  readonly workspace: string;
  readonly position: number;
  /** Calls made together, as in `Promise.all`, cost one query. */
  get<State>(projection: Projection<State>, key: Key): Promise<State | undefined>;
  entries<State>(projection: Projection<State>, range?: KeyRange): Promise<Entry<State>[]>;
  /**
   * Counts entries, up to the range's limit. The cost grows with the count, so keep a tally for
   * anything large.
   */
  count(projection: Projection, range?: KeyRange): Promise<number>;
  /** The events at these positions, in the order of the log. */
  events(positions: readonly number[]): Promise<RecordedEvent[]>;
  /**
   * Lists the events of a type, newest first. Things that never change are listed this way, and
   * need no projection.
   */
  latest<Data>(type: EventType<Data>, wanted: EventSelection): Promise<RecordedEvent<Data>[]>;
  content(hash: string): Promise<Uint8Array>;
  /** The workspace at an earlier position. */
  at(position: number): View;
}

export async function list<State>(
  view: View,
  projection: Projection<State>,
  range?: KeyRange,
): Promise<State[]> {
  return (await view.entries(projection, range)).map((entry) => entry.state);
}

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** One page of entries. With `isWanted` it reads on until the page is full, so filter only short lists. */
export async function page<State>(
  view: View,
  projection: Projection<State>,
  range: KeyRange & { readonly limit: number },
  isWanted: (state: State) => boolean = () => true,
): Promise<Page<State>> {
  const wanted: Entry<State>[] = [];
  const limit = range.limit + 1;
  for (let after = range.after; wanted.length < limit;) {
    const entries = await view.entries(projection, { ...range, after, limit });
    wanted.push(...entries.filter(({ state }) => isWanted(state)));
    if (entries.length < limit) break;
    after = entries.at(-1)!.cursor;
  }
  const shown = wanted.slice(0, range.limit);
  return {
    items: shown.map((entry) => entry.state),
    nextCursor: wanted.length > shown.length ? (shown.at(-1)?.cursor ?? null) : null,
  };
}

/** Narrows a selection of events to those up to a position. */
export function upTo(
  position: number,
  wanted: EventSelection,
): EventSelection & { before: number } {
  return { ...wanted, before: Math.min(wanted.before ?? Infinity, position + 1) };
}

/**
 * Reads the position from the cursor of a newest-first list. The cursor ends in the position that
 * was last shown.
 */
export const parseCursorPosition = (cursor?: string | null): number =>
  Number(cursor?.match(/(\d{1,15})\/$/)?.[1] ?? Infinity);

/**
 * Makes one page of a newest-first list. Pass one item more than the page holds, if there is one,
 * to show that more follow.
 */
export function pageNewestFirst<Item extends { readonly position: number }>(
  following: readonly Item[],
  limit: number,
): Page<Item> {
  const items = following.slice(0, limit);
  return { items, nextCursor: following.length > limit ? encodeKey(items.at(-1)!.position) : null };
}

/** A page of one type's events, newest first. */
export async function latestPage<Data>(
  view: View,
  type: EventType<Data>,
  { cursor, limit, concept }: { cursor?: string | null; limit: number; concept?: string },
): Promise<Page<RecordedEvent<Data>>> {
  const wanted = { concept, before: parseCursorPosition(cursor), limit: limit + 1 };
  return pageNewestFirst(await view.latest(type, wanted), limit);
}

/**
 * Returns the state, or throws a not-found error. `what` completes the sentence "There is no …".
 */
export function requireFound<State>(state: State | undefined, what: string): State {
  if (state === undefined) throw new PrecedentError('not-found', `There is no ${what}.`);
  return state;
}

/** The cursors in a range are at least `from`, and less than `below`. */
export function getRangeBounds({ prefix, after, descending }: KeyRange): {
  from: string;
  below: string;
} {
  const start = prefix === undefined ? '' : encodeKey(prefix);
  const end = start + AFTER_ALL;
  if (after == null) return { from: start, below: end };
  // The cursor comes from a client, so it is cleaned: PostgreSQL refuses NUL in text.
  const cursor = after.replace(/[^!-~]/g, '');
  if (descending) return { from: start, below: cursor < end ? cursor : end };
  return { from: cursor < start ? start : `${cursor} `, below: end };
}
