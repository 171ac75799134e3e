import { LIMITS } from '@/server/limits';
import { list, type View } from '@/server/workspace/core/view';
import { LabelChanged } from './events';
import { type Instance, isPresent, type Scope, scopeKey } from './instance';
import { instances, instancesNamed } from './instances';

/**
 * Loads all of a small scope's cases, or a bounded sample of a large one's. Ids are hashes, so the
 * first ids are a fair sample. The most recently labelled cases are added, since a sample may hold
 * hardly any labels.
 */
export async function sampleOfCases(view: View, scope: Scope): Promise<Instance[]> {
  const limit = LIMITS.sampleCases;
  const drawn = await list(view, instances, { prefix: scopeKey(scope), limit });
  if (drawn.length < limit) return drawn.filter(isPresent);
  const settled = await view.latest(LabelChanged, { concept: scope.concept, limit });
  const ids = new Set(settled.map(({ data }) => data.instance));
  for (const { id } of drawn) ids.delete(id);
  return [...drawn, ...(await instancesNamed(view, scope, [...ids].sort()))].filter(isPresent);
}
