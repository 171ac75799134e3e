/**
 * A follower is a projection that is derived from another projection's entries, such as a list or a
 * count of them. It is updated whenever one of those entries changes, so events need not carry what
 * it needs. A follower cannot itself be followed.
 */
import { encodeKey, type Key } from './key';
import { PathMap } from './path-map';
import { type EntryChange, type Projection, type StateTransition, upsert } from './projection';

interface Listing<Source, State> extends Pick<Projection<State>, 'name' | 'version' | 'index'> {
  readonly source: Projection<Source>;
  /**
   * Returns the entries that one source entry contributes. No other source entry may give the same
   * keys.
   */
  entries(source: Source): readonly (readonly [Key, State])[];
}

/** Defines a follower that lists the source's entries under other keys. */
export function listing<Source, State>(definition: Listing<Source, State>): Projection<State> {
  const { source, ...named } = definition;
  const entriesOf = (entry: Source | undefined) => (entry ? definition.entries(entry) : []);
  function changes(steps: readonly StateTransition<Source>[]): EntryChange<State>[] {
    const all: EntryChange<State>[] = [];
    for (const [before, after] of steps) {
      const was = entriesOf(before).map(([key, state]) => [encodeKey(key), state] as const);
      const gone = was.length > 0 ? new Map(was) : undefined;
      for (const [named, state] of entriesOf(after)) {
        const key = encodeKey(named);
        const isSame = gone?.has(key) && JSON.stringify(gone.get(key)) === JSON.stringify(state);
        if (!isSame) all.push({ key, reads: false, evolve: () => state });
        gone?.delete(key);
      }
      for (const key of gone?.keys() ?? [])
        all.push({ key, reads: false, evolve: () => undefined });
    }
    return all;
  }
  return { ...named, folds: [], follows: { source, changes } };
}

export type Counter = readonly (string | number)[];

/**
 * Counts, keyed by the JSON of their counter. Zero counts are left out, and the keys are sorted.
 */
export type TallyCounts = Readonly<Record<string, number>>;

interface Tally<Source> {
  readonly name: string;
  readonly source: Projection<Source>;
  /** Calls `add` for whatever one entry of the source counts towards. */
  count(source: Source, add: (key: Key, counter: Counter, amount?: number) => void): void;
}

/** Defines a follower that keeps running counts over the source's entries. */
export function tally<Source>(definition: Tally<Source>): Projection<TallyCounts> {
  function changes(steps: readonly StateTransition<Source>[]): EntryChange<TallyCounts>[] {
    const deltas = new PathMap<PathMap<number>>();
    const adding =
      (sign: number) =>
      (key: Key, counter: Counter, amount = 1) => {
        const counters = (deltas.at(typeof key === 'object' ? key : [key]).value ??= new PathMap());
        const sum = counters.at(counter);
        sum.value = (sum.value ?? 0) + sign * amount;
      };
    const [subtract, add] = [adding(-1), adding(1)];
    for (const [before, after] of steps) {
      if (before) definition.count(before, subtract);
      if (after) definition.count(after, add);
    }
    return deltas.entries().flatMap(([key, counters]) => {
      const moved = counters.entries().filter(([, amount]) => amount !== 0);
      const delta = new Map(moved.map(([counter, amount]) => [JSON.stringify(counter), amount]));
      return delta.size > 0 ? [upsert<TallyCounts>(key, (counts) => added(counts, delta))] : [];
    });
  }
  return { name: definition.name, folds: [], follows: { source: definition.source, changes } };
}

function added(
  counts: TallyCounts = {},
  delta: ReadonlyMap<string, number>,
): TallyCounts | undefined {
  const names = [...new Set([...Object.keys(counts), ...delta.keys()])].sort();
  const sums = names
    .map((name) => [name, (counts[name] ?? 0) + (delta.get(name) ?? 0)] as const)
    .filter(([, sum]) => sum !== 0);
  return sums.length > 0 ? Object.fromEntries(sums) : undefined;
}

export function getCount(counts: TallyCounts | undefined, ...counter: Counter): number {
  return counts?.[JSON.stringify(counter)] ?? 0;
}

/** Lists the counters whose first part is `kind`, each as its remaining parts and its count. */
export function listCounters<Rest extends Counter>(counts: TallyCounts | undefined, kind: string) {
  return Object.entries(counts ?? {}).flatMap(([name, count]) => {
    const [first, ...rest] = JSON.parse(name) as Counter;
    return first === kind ? [[rest as Counter as Rest, count] as const] : [];
  });
}
