import type { Template } from '@/server/logic/syntax/template';
import type { OperatorDeclaration } from '@/server/logic/syntax/operators';
import { CasesErased } from '@/server/workspace/core/erasure-events';
import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove, update } from '@/server/workspace/core/projection';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from '../rule-base/events';
import { CALCULATED_COLUMN_EVENTS } from './calculated-columns';
import { ReferenceDataMarked, SentenceChanged, SourceRemoved, SourceSaved } from './events';

export type SourceData = DataOf<typeof SourceSaved>;

/** One text or table of facts and basic rules, as it was saved at the position `revision`. */
export interface StoredSource extends Omit<SourceData, 'source'> {
  readonly id: number;
  readonly revision: number;
  readonly savedBy: string | null;
  readonly time: string;
  readonly removed: boolean;
}

export const isBiasSource = ({ purpose }: Pick<StoredSource, 'purpose'>) => purpose === 'bias';

function storedFrom({
  data: { source, ...data },
  position,
  actor,
  time,
}: RecordedEvent<SourceData>): StoredSource {
  return {
    ...data,
    id: source ?? position,
    revision: position,
    savedBy: actor,
    time,
    removed: false,
  };
}

/** The latest revision of each source. A removed one is kept, so that it can be restored. */
export const sources: Projection<StoredSource> = {
  name: 'source',
  version: 2,
  index: ({ removed }) => (removed ? 'removed' : 'present'),
  folds: [
    on(SourceSaved, (event) => put(event.data.source ?? event.position, storedFrom(event))),
    on(SourceRemoved, ({ data }) => update(data.source, (was) => ({ ...was, removed: true }))),
  ],
};

/**
 * The sources as Precedent left them before its releases fixed their helpers. A release of that
 * time followed the live sources, so these are what it fixes from the upgrade on.
 */
export const sourcesBeforeUpgrade: Projection<StoredSource> = {
  name: 'source-before-upgrade',
  folds: [
    on(SourceSaved, (event) =>
      event.storedVersion === 1 ? put(event.data.source ?? event.position, storedFrom(event)) : [],
    ),
    on(SourceRemoved, ({ data, storedVersion }) =>
      storedVersion === 1 ? remove(data.source) : [],
    ),
  ],
};

export const sourceRevisions: Projection<StoredSource> = {
  name: 'source-revision',
  version: 2,
  folds: [
    on(SourceSaved, (event) =>
      put([event.data.source ?? event.position, event.position], storedFrom(event)),
    ),
  ],
};

/** Templates edited on the page. They win over those in the sources. */
export const editedSentences: Projection<Template> = {
  name: 'edited-sentence',
  folds: [
    on(SentenceChanged, ({ data: { predicate, template } }) =>
      template ? put(predicate, { predicate, ...template }) : remove(predicate),
    ),
  ],
};

/** The position of the latest event that could change an answer, of one that reworded it, and of an erasure. */
export const lastChange: Projection<number> = {
  name: 'knowledge-change',
  folds: [
    on(SourceSaved, ({ position }) => put('answers', position)),
    on(SourceRemoved, ({ position }) => put('answers', position)),
    on(ReferenceDataMarked, ({ position }) => put('answers', position)),
    on(ReleaseMade, ({ position }) => put('answers', position)),
    on(CasesErased, ({ position }) => [put('answers', position), put('erasure', position)]),
    ...CALCULATED_COLUMN_EVENTS.map((type) =>
      on<object, number>(type, ({ position }) => put('answers', position)),
    ),
    on(SentenceChanged, ({ position }) => put('sentences', position)),
  ],
};

/** Until this position moves, whatever is computed from the knowledge stays the same. */
export async function knowledgeVersion(view: View): Promise<number> {
  return Math.max(0, ...(await list(view, lastChange)));
}

/** In the order in which they are loaded, which is that in which they were first added. */
export function listStoredSources(view: View): Promise<StoredSource[]> {
  return list(view, sources, { indexed: true, prefix: 'present' });
}

export async function loadStoredSource(
  view: View,
  id: number,
  revision?: number,
): Promise<StoredSource> {
  if (revision === undefined) return requireFound(await view.get(sources, id), `source ${id}`);
  return requireFound(
    await view.get(sourceRevisions, [id, revision]),
    `revision ${revision} of source ${id}`,
  );
}

export function listDeclaredOperators(stored: readonly StoredSource[]): OperatorDeclaration[] {
  return stored.flatMap(({ operators }) => operators?.declared ?? []);
}
