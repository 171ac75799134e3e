/**
 * Searches History by text or by case. Text is compared with the sentences as the member would read
 * them, so a search finds nothing that is hidden from them or has been erased, and needs no index
 * that would hold a copy of either.
 */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Database } from '@/server/store/database';
import { type HistoryFilter, readHistory } from '@/server/store/history';
import { isAboutCase, prepareTextSearch } from '@/server/workspace/audit/history/match';
import { narrate, type NarratedEvent } from '@/server/workspace/audit/history/narrate';
import { caseEvents } from '@/server/workspace/cases/case-page';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { catalogue } from '@/server/workspace/registry';
import { listPeople } from '@/server/auth/people';

/** Other requests get a turn between two batches. */
const BATCH = 250;

interface Context {
  readonly database: Database;
  readonly view: View;
  readonly viewer: Viewer;
}

type Search = HistoryFilter & { readonly search?: string; readonly instance?: string };

interface Batch {
  readonly events: RecordedEvent[];
  readonly nextCursor: number | null;
}

/** Most of a concept's events are about one case each. Those are found by their index, and not read through. */
async function prepareCaseReader({ database, view, viewer }: Context, filter: Search) {
  if (filter.concept === undefined)
    throw new PrecedentError('bad-input', 'Name the concept of the case too.');
  const concept = await loadConcept(view, filter.concept);
  const named = await instancesNamed(view, { concept: concept.id, inquiry: null }, [
    filter.instance!,
  ]);
  const instance = requireFound(named[0], 'such case');
  // Even the number of a case's events would tell whether people disagree about it.
  if (!maySeeLabel(viewer, concept, instance)) {
    const message = 'The history of this case is hidden from you until you have answered it.';
    throw new PrecedentError('forbidden', message);
  }
  const indexed = await view.events(
    await list(view, caseEvents, { prefix: [concept.id, instance.id] }),
  );
  const except = caseEvents.folds.map(({ type }) => type);
  const { member, type, from, until, since = 0 } = filter;
  const passes = ({ actor, position, time, ...event }: RecordedEvent) =>
    actor === (member ?? actor) &&
    event.type === (type ?? event.type) &&
    position > since &&
    !(Date.parse(time) < Date.parse(from ?? '')) &&
    !(Date.parse(time) >= Date.parse(until ?? ''));

  return async (cursor: number | null | undefined): Promise<Batch> => {
    const { events, nextCursor } = except.includes(type ?? '')
      ? { events: [], nextCursor: null }
      : await readHistory(database, view, { ...filter, except, cursor, limit: BATCH });
    const isInBatch = ({ position }: RecordedEvent) =>
      position < (cursor ?? Infinity) && position >= (nextCursor ?? 0);
    const found = [
      ...events.filter((event) => isAboutCase(event, instance)),
      ...indexed.filter(isInBatch).filter(passes),
    ];
    return { events: found.sort((a, b) => b.position - a.position), nextCursor };
  };
}

export async function searchHistory(context: Context, filter: Search) {
  const { database, view, viewer } = context;
  const readBatch =
    filter.instance === undefined
      ? (cursor: Search['cursor']) =>
          readHistory(database, view, { ...filter, cursor, limit: BATCH })
      : await prepareCaseReader(context, filter);
  const names = new Map((await listPeople(database, view)).map(({ id, name }) => [id, name]));
  const matches = prepareTextSearch(filter.search ?? '', names);

  const items: NarratedEvent[] = [];
  let { cursor } = filter;
  for (let read = 0; read < LIMITS.historySearchEvents; read += BATCH) {
    const { events, nextCursor } = await readBatch(cursor);
    const told = await narrate(catalogue, { view, viewer, names }, events);
    // That a concealed event is about this case is part of what it conceals.
    const isShown = ({ concealed }: NarratedEvent) => !concealed || filter.instance === undefined;
    items.push(...told.filter((one, at) => isShown(one) && matches(one, events[at]!)));
    if (items.length > filter.limit) {
      const page = items.slice(0, filter.limit);
      return { items: page, nextCursor: page.at(-1)!.position };
    }
    cursor = nextCursor;
    if (cursor === null || items.length === filter.limit) break;
  }
  return { items, nextCursor: cursor ?? null };
}
