import { PrecedentError } from '@/server/errors';
import type { EventType, RecordedEvent } from './event';
import { AFTER_ALL, encodeKey, type Key } from './key';
import type { Projection } from './projection';

export interface Range {
  /** Goes by the projection's index instead of its keys. */
  readonly indexed?: boolean;
  readonly prefix?: Key;
  /** The cursor of the last entry already seen. */
  readonly after?: string | null;
  readonly descending?: boolean;
  readonly limit?: number;
}

/** Which of one type's events are wanted. */
export interface Latest {
  readonly concept?: string;
  /** Whose they are. */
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
  entries<State>(projection: Projection<State>, range?: Range): Promise<Entry<State>[]>;
  /** Costs as much as it counts, up to the range's limit. Keep a tally for what grows large. */
  count(projection: Projection, range?: Range): Promise<number>;
  /** The events at these positions, in the order of the log. */
  events(positions: readonly number[]): Promise<RecordedEvent[]>;
  /** Newest first. What never changes is listed from the log, and needs no copy in a projection. */
  latest<Data>(type: EventType<Data>, wanted: Latest): Promise<RecordedEvent<Data>[]>;
  content(hash: string): Promise<Uint8Array>;
  /** The workspace at an earlier position. */
  at(position: number): View;
}

export async function list<State>(
  view: View,
  projection: Projection<State>,
  range?: Range,
): Promise<State[]> {
  return (await view.entries(projection, range)).map((entry) => entry.state);
}

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

export async function page<State>(
  view: View,
  projection: Projection<State>,
  range: Range & { readonly limit: number },
): Promise<Page<State>> {
  const entries = await view.entries(projection, { ...range, limit: range.limit + 1 });
  const shown = entries.slice(0, range.limit);
  return {
    items: shown.map((entry) => entry.state),
    nextCursor: entries.length > shown.length ? (shown.at(-1)?.cursor ?? null) : null,
  };
}

/** Leaves out the events after a position. */
export function upTo(position: number, wanted: Latest): Latest & { before: number } {
  return { ...wanted, before: Math.min(wanted.before ?? Infinity, position + 1) };
}

/** In a list that goes back through the log, a cursor ends in the position last shown. */
export const positionAt = (cursor?: string | null): number =>
  Number(cursor?.match(/(\d{1,15})\/$/)?.[1] ?? Infinity);

/** A page of such a list, from the items that follow the cursor: one more than fit, if there are. */
export function pageBack<Item extends { readonly position: number }>(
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
  const wanted = { concept, before: positionAt(cursor), limit: limit + 1 };
  return pageBack(await view.latest(type, wanted), limit);
}

/** For an entry that the caller named: `what` completes "There is no …". */
export function found<State>(state: State | undefined, what: string): State {
  if (state === undefined) throw new PrecedentError('not-found', `There is no ${what}.`);
  return state;
}

/** The cursors in a range are at least `from`, and less than `below`. */
export function boundsOf({ prefix, after, descending }: Range): { from: string; below: string } {
  const start = prefix === undefined ? '' : encodeKey(prefix);
  const end = start + AFTER_ALL;
  if (after == null) return { from: start, below: end };
  // A cursor comes from a client, and PostgreSQL takes no NUL in text.
  const cursor = after.replace(/[^!-~]/g, '');
  if (descending) return { from: start, below: cursor < end ? cursor : end };
  return { from: cursor < start ? start : `${cursor} `, below: end };
}
