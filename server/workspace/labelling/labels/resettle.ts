import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { WorkflowSet } from '@/server/workspace/data/concepts/events';
import { defineCommand } from '@/server/workspace/core/command';
import { defineJob, when } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { instanceKey, instances, loadInstances } from './instances';
import { settle } from './settle';

interface Unsettled {
  readonly concept: string;
  readonly instances: readonly { readonly inquiry: number | null; readonly id: string }[];
}

/** It decides again under the lock, since answers may have come while the job looked. */
const settleAgain = defineCommand({
  name: 'SettleAgain',
  permission: 'system',
  load: (view, { concept, instances: named }: Unsettled) =>
    Promise.all([
      loadConcept(view, concept),
      Promise.all(
        named.map(({ inquiry, id }) => view.get(instances, instanceKey({ concept, inquiry }, id))),
      ),
    ]),
  decide: (_, [{ workflow }, found]) => found.flatMap((one) => (one ? settle(one, workflow) : [])),
});

/**
 * Makes a job that applies a concept's new overlap or policy to the answers that are there.
 * `listInquiries` says whose cases it looks at. Null stands for the concept's own.
 */
export function defineResettleJob(
  name: string,
  listInquiries: (view: View, concept: string) => Promise<readonly (number | null)[]>,
) {
  return defineJob<{ concept: string }, Unsettled>({
    name,
    lane: 'quick',
    triggers: [when(WorkflowSet, ({ data: { concept } }) => ({ concept }))],
    key: ({ concept }) => concept,
    async run(view, { concept }) {
      const { workflow } = await loadConcept(view, concept);
      const scopes = await listInquiries(view, concept);
      const all = await Promise.all(
        scopes.map((inquiry) => loadInstances(view, { concept, inquiry })),
      );
      const affected = all.flat().filter((instance) => settle(instance, workflow).length > 0);
      if (affected.length === 0) return undefined;
      return { concept, instances: affected.map(({ inquiry, id }) => ({ inquiry, id })) };
    },
    record: settleAgain,
  });
}

export const resettle = defineResettleJob('resettle', () => Promise.resolve([null]));
