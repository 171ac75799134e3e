/** A concept's cases, kept in each thread between tasks and brought up to date from the log. */
import { LRUCache } from 'lru-cache';
import { getArguments, type Term } from '@/server/logic/term';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { list, type View } from '@/server/workspace/core/view';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { type Instance, scopeKey } from '@/server/workspace/labelling/labels/instance';
import {
  idsChangedBy,
  instances,
  instancesNamed,
} from '@/server/workspace/labelling/labels/instances';

/** Further behind than this, reading all the cases again is quicker than reading the events. */
const MOST_EVENTS = 25_000;
const CASES_KEPT = 600_000;
const CONCEPTS_KEPT = 24;

/**
 * Each case keeps its slot, its place in `cases`, for as long as the index lives. A case that was
 * removed keeps it too. Whatever is worked out for a case can therefore be kept in an array.
 */
export class CaseIndex {
  readonly cases: Instance[] = [];
  private readonly slots = new Map<string, number>();

  /** The things that a case is about: the concept's arguments, without the class. */
  readonly getSubjects = rememberBySlot((slot): readonly Term[] =>
    getArguments(readCase(this.cases[slot]!.text)),
  );

  findSlot(id: string): number | undefined {
    return this.slots.get(id);
  }

  take(changed: readonly Instance[]): void {
    for (const instance of changed) {
      const slot = this.slots.get(instance.id) ?? this.cases.length;
      this.slots.set(instance.id, slot);
      this.cases[slot] = instance;
    }
  }
}

/** Works a value out once for each slot. */
export function rememberBySlot<Value>(compute: (slot: number) => Value): (slot: number) => Value {
  const UNKNOWN = Symbol();
  const known: (Value | typeof UNKNOWN)[] = [];
  return (slot) => {
    // The array is filled without holes, because V8 turns a sparse one into a slow dictionary.
    while (known.length <= slot) known.push(UNKNOWN);
    const value = known[slot]!;
    return value === UNKNOWN ? (known[slot] = compute(slot)) : value;
  };
}

interface KeptIndex {
  readonly index: CaseIndex;
  readonly position: number;
  /** The hash of the event at that position, which tells a restored log from the one that was read. */
  readonly hash?: string;
}

const kept = clearedOnErasure(
  new LRUCache<string, KeptIndex>({
    max: CONCEPTS_KEPT,
    maxSize: CASES_KEPT,
    sizeCalculation: ({ index }) => Math.min(CASES_KEPT, index.cases.length + 1),
  }),
);

export async function loadCaseIndex(view: View, concept: string): Promise<CaseIndex> {
  const scope = { concept, inquiry: null };
  const latestKey = `${view.workspace} ${concept}`;
  // A view of the past has an index of its own, so that it does not push out the present one.
  const isPast = view.position < (kept.get(latestKey)?.position ?? 0);
  const key = isPast ? `${latestKey} ${view.position}` : latestKey;
  const known = kept.get(key);

  if (known && view.position - known.position <= MOST_EVENTS) {
    const length = view.position - known.position + 1;
    const events = await view.events(Array.from({ length }, (_, at) => known.position + at));
    if (events[0]?.hash === known.hash) {
      known.index.take(await instancesNamed(view, scope, idsChangedBy(events.slice(1), scope)));
      kept.set(key, { index: known.index, position: view.position, hash: events.at(-1)?.hash });
      return known.index;
    }
  }
  const index = new CaseIndex();
  index.take(await list(view, instances, { prefix: scopeKey(scope) }));
  const [last] = await view.events([view.position]);
  kept.set(key, { index, position: view.position, hash: last?.hash });
  return index;
}
