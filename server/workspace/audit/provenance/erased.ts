/**
 * A past view still has an erased case and its label, but not its values. Whatever learns from that
 * view, or measures rules on it, must leave such a case out.
 */
import { CasesErased } from '@/server/workspace/core/erasure-events';
import type { View } from '@/server/workspace/core/view';
import { InstancesRemoved } from '@/server/workspace/labelling/labels/events';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';

/** The erasures of cases after a position, newest first. */
export async function listErasures(view: View, after: number) {
  const all = await view.latest(CasesErased, { limit: view.position });
  return all.filter(({ position }) => position > after);
}

/** Of some cases of one concept as they stood at a position, the ids of those that have been erased since. */
export async function findErasedCases(view: View, cases: readonly Instance[], after: number) {
  const erasures = cases.length > 0 ? await listErasures(view, after) : [];
  if (erasures.length === 0) return new Set<string>();
  const commands = new Set(erasures.map(({ cause }) => cause.id));
  const wanted = { concept: cases[0]!.concept, limit: view.position };
  const removed = new Set(
    (await view.latest(InstancesRemoved, wanted)).flatMap(({ cause, data }) =>
      commands.has(cause.id) ? data.instances : [],
    ),
  );
  // An erasure records no removal for a case whose row had left its table before.
  const names = new Set(erasures.flatMap(({ data }) => data.ids));
  for (const one of cases.filter(({ id, text }) => !removed.has(id) && names.has(readCaseId(text))))
    if ((await view.get(instances, instanceKey(one, one.id)))?.removed) removed.add(one.id);
  return new Set(cases.map(({ id }) => id).filter((id) => removed.has(id)));
}
