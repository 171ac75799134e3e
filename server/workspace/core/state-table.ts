import { firstNotBefore } from './halving';
import { type EntryChange, type Projection, sortKey } from './projection';
import { getRangeBounds, type Entry, type KeyRange } from './view';

/** One projection's entries, in memory. They are sorted only when a range is asked for. */
export class StateTable<State> {
  readonly states: Map<string, State>;
  private byKey?: Entry<State>[];
  private byIndex?: Entry<State>[];

  constructor(
    private readonly projection: Projection<State>,
    states: Iterable<readonly [string, State]> = [],
  ) {
    this.states = new Map(states);
  }

  apply(
    changes: readonly EntryChange<State>[],
    report?: (before?: State, after?: State) => void,
  ): void {
    for (const change of changes) {
      const before = this.states.get(change.key);
      const state = change.evolve(change.reads ? before : undefined);
      if (state !== before) report?.(before, state);
      if (state === undefined) this.states.delete(change.key);
      else this.states.set(change.key, state);
      this.byKey = this.byIndex = undefined;
    }
  }

  entries(range: KeyRange = {}): Entry<State>[] {
    const sorted = range.indexed
      ? (this.byIndex ??= this.sorted((key, state) => sortKey(this.projection, key, state)))
      : (this.byKey ??= this.sorted((key) => key));
    const { from, below } = getRangeBounds(range);
    const start = firstNotBefore(sorted, ({ cursor }) => cursor < from);
    const end = firstNotBefore(sorted, ({ cursor }) => cursor < below);
    const limit = range.limit ?? Infinity;
    return range.descending
      ? sorted.slice(Math.max(start, end - limit), end).reverse()
      : sorted.slice(start, Math.min(end, start + limit));
  }

  private sorted(cursorOf: (key: string, state: State) => string | undefined): Entry<State>[] {
    const entries: Entry<State>[] = [];
    for (const [key, state] of this.states) {
      const cursor = cursorOf(key, state);
      if (cursor !== undefined) entries.push({ cursor, state });
    }
    return entries.sort((a, b) => (a.cursor < b.cursor ? -1 : 1));
  }
}
