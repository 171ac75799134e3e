import type { DataOf, EventType } from '@/server/workspace/core/event';
import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel } from '../labels/blindness';
import { ReasonsGiven } from '../labels/events';
import { instanceKey, instances } from '../labels/instances';

/** A reason can give an answer away, so it is hidden from everyone from whom the answer is. */
const blindReasonsGiven: EventType<DataOf<typeof ReasonsGiven>> = {
  ...ReasonsGiven,
  secret: {
    async from(view, viewer, { data, actor }) {
      if (actor === viewer.id) return false;
      const [concept, instance] = await Promise.all([
        view.get(concepts, data.concept),
        view.get(instances, instanceKey(data, data.instance)),
      ]);
      return !concept || !instance || !maySeeLabel(viewer, concept, instance);
    },
    describe: ({ concept }, say) => `gave reasons for an answer on ${say.concept(concept)}`,
  },
};

export const reasonsSubject: WorkspaceSubject = { events: [blindReasonsGiven] };
