import { list, type View } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { QueryAsked } from '@/server/workspace/data/queries/events';
import {
  isBiasSource,
  listStoredSources,
  type StoredSource,
} from '@/server/workspace/data/sources/sources';
import { KEPT_FACTS } from '@/server/workspace/data/sources/wording';

/** Precedent itself writes Prolog for declarations and challenged cases, and those do not count. */
const isTeamsProlog = (source: StoredSource) =>
  source.format === 'prolog' && !isBiasSource(source) && source.name !== KEPT_FACTS;

/** What the navigation needs: the concepts, and whether the team works in Prolog at all. */
export async function loadOutline(view: View) {
  const [known, sources, asked] = await Promise.all([
    list(view, concepts),
    listStoredSources(view),
    view.latest(QueryAsked, { limit: 1 }),
  ]);
  return {
    concepts: known.map(({ id }) => id),
    usesProlog: asked.length > 0 || sources.some(isTeamsProlog),
  };
}
