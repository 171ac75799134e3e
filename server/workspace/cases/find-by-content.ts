/** Finds cases by what they hold, for the lists of answers that are not the case table. */
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { findAnswer } from '@/server/workspace/labelling/labels/instance';
import { selectCases } from './select';
import { openTable } from './table';

interface ContentSearch {
  readonly concept: string;
  readonly viewer: Viewer;
  readonly search: string;
  /** Keeps only the cases that the viewer has answered, with the latest answer first. */
  readonly onlyAnswered: boolean;
  /** The id of a case that comes first, because the search is its name. */
  readonly named?: string;
  readonly offset: number;
  readonly limit: number;
}

export const findCasesByContent = defineTask({
  name: 'find-cases-by-content',
  async run(view, { concept, viewer, search, onlyAnswered, named, offset, limit }: ContentSearch) {
    const table = await openTable(view, { concept, viewer, people: [] });
    const { slots } = selectCases(table, { concept, search });
    let found = slots.map((slot) => table.sight.index.cases[slot]!);
    if (onlyAnswered) {
      found = found
        .map((instance) => ({ instance, own: findAnswer(instance, viewer.id) }))
        .filter(({ own }) => own)
        .sort((a, b) => b.own!.position - a.own!.position)
        .map(({ instance }) => instance);
    }
    const others = found.map(({ id }) => id).filter((id) => id !== named);
    const ids = named === undefined ? others : [named, ...others];
    return {
      items: ids.slice(offset, offset + limit).map((id) => ({ id })),
      nextCursor: offset + limit < ids.length ? String(offset + limit) : null,
    };
  },
});
