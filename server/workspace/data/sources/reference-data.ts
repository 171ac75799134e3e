/** Reference data, such as limits or a list of approved countries, is fixed by a release. */
import { defineCommand } from '@/server/workspace/core/command';
import { on, type Projection, put, remove } from '@/server/workspace/core/projection';
import { ReferenceDataMarked } from './events';
import { loadStoredSource } from './sources';

/** The ids of the sources that are marked. A mark outlasts revisions and a removal. */
export const referenceSources: Projection<number> = {
  name: 'reference-source',
  folds: [
    on(ReferenceDataMarked, ({ data: { source, isReference } }) =>
      isReference ? put(source, source) : remove(source),
    ),
  ],
};

export const markReferenceData = defineCommand({
  name: 'MarkReferenceData',
  permission: 'curate',
  load: (view, { source }: { source: number; isReference: boolean }) =>
    Promise.all([loadStoredSource(view, source), view.get(referenceSources, source)]),
  decide: ({ source, isReference }, [{ name }, marked]) =>
    isReference === (marked !== undefined)
      ? []
      : [ReferenceDataMarked.with({ source, name, isReference })],
});
