import type { RecordedEvent } from '@/server/workspace/core/event';
import {
  addChanges,
  applyChanges,
  type EntryChange,
  listFoldChanges,
  type Projection,
  type StateTransition,
} from '@/server/workspace/core/projection';
import { catalogue } from '@/server/workspace/registry';
import { CHANGES_AT_ONCE } from './sizes';

/** Supplies the states as they were before the events that are being projected. */
export interface StateSource {
  /** Returns the state itself if it is in memory, and a promise if the database must be asked. */
  getEncoded(projection: Projection, key: string): unknown;
}

/** The new value of one entry of the `states` table. An undefined state removes the entry. */
export interface StateRow {
  readonly projection: Projection;
  readonly key: string;
  readonly state: unknown;
}

type Entries = Map<string, EntryChange<unknown>[]>;
export type ChangesByEntry = Map<Projection, Entries>;

/**
 * Groups the changes that some events make by projection and entry, keeping their order. To bound
 * memory, it yields a group as soon as that holds `CHANGES_AT_ONCE` changes.
 */
export function* groupChanges(
  events: readonly RecordedEvent[],
  only?: ReadonlySet<Projection>,
): Generator<ChangesByEntry> {
  let touched: ChangesByEntry = new Map();
  let count = 0;
  for (const event of events) {
    for (const { projection, fold } of catalogue.foldsOf(event.type)) {
      if (only && !only.has(projection)) continue;
      const changes = listFoldChanges(fold, event);
      touch(touched, projection, changes);
      count += changes.length;
    }
    if (count < CHANGES_AT_ONCE) continue;
    yield touched;
    [touched, count] = [new Map<Projection, Entries>(), 0];
  }
  if (count > 0) yield touched;
}

/** Applies the changes, and returns the new rows of the changed entries and of their followers. */
export async function project(source: StateSource, touched: ChangesByEntry): Promise<StateRow[]> {
  const rows: StateRow[] = [];
  await evolve(source, await evolve(source, touched, rows), rows);
  return rows;
}

/** The keys whose states have to be known before they are changed. */
export function keysToRead(projection: Projection, entries: Entries): string[] {
  const keys = [...entries.keys()];
  if (catalogue.followersOf(projection).length > 0) return keys;
  return keys.filter((key) => entries.get(key)![0]!.reads);
}

function touch(
  touched: ChangesByEntry,
  projection: Projection,
  changes: readonly EntryChange<unknown>[],
) {
  if (changes.length === 0) return;
  let entries = touched.get(projection);
  if (!entries) touched.set(projection, (entries = new Map<string, EntryChange<unknown>[]>()));
  addChanges(entries, changes);
}

/**
 * Applies the changes and adds the new states to `rows`. Returns the resulting changes to follower
 * projections.
 */
async function evolve(
  source: StateSource,
  touched: ChangesByEntry,
  rows: StateRow[],
): Promise<ChangesByEntry> {
  const following: ChangesByEntry = new Map();
  const read = await Promise.all(
    Array.from(touched, ([projection, entries]) => statesBefore(source, projection, entries)),
  );
  for (const { projection, entries, known } of read) {
    const steps: StateTransition[] = [];
    for (const [key, changes] of entries) {
      const before = known.get(key);
      const state = applyChanges(before, changes);
      if (known.has(key) && state === before) continue;
      rows.push({ projection, key, state });
      steps.push([before, state]);
    }
    for (const follower of catalogue.followersOf(projection)) {
      touch(following, follower, follower.follows!.changes(steps));
    }
  }
  return following;
}

async function statesBefore(source: StateSource, projection: Projection, entries: Entries) {
  const known = new Map<string, unknown>();
  const pending: Promise<unknown>[] = [];
  for (const key of keysToRead(projection, entries)) {
    const state = source.getEncoded(projection, key);
    if (state instanceof Promise) pending.push(state.then((found) => known.set(key, found)));
    else known.set(key, state);
  }
  await Promise.all(pending);
  return { projection, entries, known };
}
