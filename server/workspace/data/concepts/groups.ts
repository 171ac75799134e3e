/** Groups of yes-or-no concepts that one card answers together, with a tick box for each. */
import type { DataOf } from '@/server/workspace/core/event';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { ConceptsGrouped } from './class-events';
import { type Concept, loadConcept } from './concepts';

export type ConceptGroup = DataOf<typeof ConceptsGrouped>;

/** By the concept of the first box, which `Concept.group` names. */
export const conceptGroups: Projection<ConceptGroup> = {
  name: 'concept-group',
  folds: [on(ConceptsGrouped, ({ data }) => put(data.boxes[0]!.concept, data))],
};

export async function findGroup(view: View, { group }: Pick<Concept, 'group'>) {
  return group === undefined ? undefined : view.get(conceptGroups, group);
}

/**
 * The concepts that share their set-up with this one: all the boxes of its group in order, or else
 * the concept alone.
 */
export async function loadWithGroup(view: View, id: string): Promise<Concept[]> {
  const concept = await loadConcept(view, id);
  const group = await findGroup(view, concept);
  return group ? Promise.all(group.boxes.map((box) => loadConcept(view, box.concept))) : [concept];
}
