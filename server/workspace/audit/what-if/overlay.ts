import { encodeKey, type Key } from '@/server/workspace/core/key';
import type { Projection } from '@/server/workspace/core/projection';
import type { Entry, KeyRange, View } from '@/server/workspace/core/view';

/** For some projections, the entries that differ, by encoded key. Undefined removes an entry. */
type ReplacedEntries = ReadonlyMap<Projection, ReadonlyMap<string, unknown>>;

/**
 * A view in which some entries are replaced. A read that could still show the real entries, through
 * an index or a tally that follows them, is a programming error and throws. A learner must never see
 * the omitted answers by another way.
 */
export function overlayView(base: View, replaced: ReplacedEntries): View {
  function findReplaced<State>(projection: Projection<State>, range?: KeyRange) {
    const own = replaced.get(projection) as ReadonlyMap<string, State | undefined> | undefined;
    const source = projection.follows?.source;
    if ((source && replaced.get(source)?.size) || (own?.size && (range?.indexed || range?.limit)))
      throw new Error(`What-if cannot replay this read of ${projection.name}`);
    return own;
  }

  async function entries<State>(projection: Projection<State>, range?: KeyRange) {
    const own = findReplaced(projection, range);
    return (await base.entries(projection, range)).flatMap((entry): Entry<State>[] => {
      if (!own?.has(entry.cursor)) return [entry];
      const state = own.get(entry.cursor);
      return state === undefined ? [] : [{ ...entry, state }];
    });
  }

  return {
    workspace: base.workspace,
    position: base.position,
    entries,
    async get<State>(projection: Projection<State>, key: Key) {
      const own = findReplaced(projection);
      return own?.has(encodeKey(key)) ? own.get(encodeKey(key)) : base.get(projection, key);
    },
    count: async (projection, range) => (await entries(projection, range)).length,
    events: (positions) => base.events(positions),
    latest: (type, wanted) => base.latest(type, wanted),
    content: (hash) => base.content(hash),
    at: (position) => base.at(position),
  };
}
