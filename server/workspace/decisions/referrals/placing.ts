/** Finds a place among the team's cases for each prepared case. This runs under the workspace's lock. */
import type { NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import {
  CaseFactsKept,
  keyBySubjects,
  queuedFacts,
} from '@/server/workspace/data/knowledge/queued-facts';
import { splitForEvents } from '@/server/workspace/labelling/labels/commands';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instanceId, instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import type { CaseForm, PreparedCase } from './forms';

export interface PlacedCase {
  readonly id: string;
  readonly text: string;
  /** Absent if the case is new to the team. */
  readonly instance?: Instance;
}

interface Placement {
  /** One for each prepared case, and undefined wherever none was given. */
  readonly placed: readonly (PlacedCase | undefined)[];
  /** The events that keep the facts of the new cases. */
  readonly keeping: readonly NewEvent[];
}

export async function placeCases(
  view: View,
  concept: string,
  prepared: readonly (PreparedCase | undefined)[],
): Promise<Placement> {
  async function loadForm(form: CaseForm) {
    const [instance, kept] = await Promise.all([
      view.get(instances, instanceKey({ concept, inquiry: null }, instanceId(form.case))),
      form.facts === '' ? undefined : view.get(queuedFacts, keyBySubjects(form.case)),
    ]);
    return { form, instance, kept };
  }
  const loaded = await Promise.all(
    prepared.map((one) => Promise.all((one?.forms ?? []).map(loadForm))),
  );

  const fresh = new Map<string, CaseForm & Pick<PreparedCase, 'unasked'>>();
  const placed = loaded.map((forms, index) => {
    const isFree = ({ form, instance, kept }: (typeof forms)[number]) => {
      const holder = kept ?? fresh.get(form.case);
      return holder ? holder.facts === form.facts : !instance;
    };
    const chosen = forms.find(isFree) ?? forms.at(-1);
    if (!chosen) return undefined;
    const { form, instance, kept } = chosen;
    if (form.facts !== '' && !kept && !fresh.has(form.case))
      fresh.set(form.case, { ...form, unasked: prepared[index]?.unasked });
    return { id: instanceId(form.case), text: form.case, instance };
  });
  const keeping = splitForEvents([...fresh.values()]).map((cases) =>
    CaseFactsKept.with({ concept, cases }),
  );
  return { placed, keeping };
}
