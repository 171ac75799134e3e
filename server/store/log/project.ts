import type { RecordedEvent } from '@/server/workspace/core/event';
import {
  addChanges,
  evolved,
  type Change,
  changesOf,
  type Projection,
  type Step,
} from '@/server/workspace/core/projection';
import { catalogue } from '@/server/workspace/registry';
import { CHANGES_AT_ONCE } from './sizes';

/** Where the states before some events come from. */
export interface StateSource {
  /** A promise only where it has to ask the database. */
  getEncoded(projection: Projection, key: string): unknown;
}

/** An entry of the `states` table as it is to be. With no state, it is removed. */
export interface StateRow {
  readonly projection: Projection;
  readonly key: string;
  readonly state: unknown;
}

type Entries = Map<string, Change<unknown>[]>;
export type ChangesByEntry = Map<Projection, Entries>;

/**
 * The entries that some events change directly, each with its changes in order. A part ends with
 * the event that takes it to `CHANGES_AT_ONCE`.
 */
export function* groupChanges(events: readonly RecordedEvent[]): Generator<ChangesByEntry> {
  let touched: ChangesByEntry = new Map();
  let count = 0;
  for (const event of events) {
    for (const { projection, fold } of catalogue.foldsOf(event.type)) {
      const changes = changesOf(fold, event);
      touch(touched, projection, changes);
      count += changes.length;
    }
    if (count < CHANGES_AT_ONCE) continue;
    yield touched;
    [touched, count] = [new Map<Projection, Entries>(), 0];
  }
  if (count > 0) yield touched;
}

/** What becomes of those entries and of their followers. Nothing else is read. */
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
  changes: readonly Change<unknown>[],
) {
  if (changes.length === 0) return;
  let entries = touched.get(projection);
  if (!entries) touched.set(projection, (entries = new Map<string, Change<unknown>[]>()));
  addChanges(entries, changes);
}

/** Adds the new states to the rows, and gives what they change in the projections that follow. */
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
    const steps: Step[] = [];
    for (const [key, changes] of entries) {
      const before = known.get(key);
      const state = evolved(before, changes);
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
