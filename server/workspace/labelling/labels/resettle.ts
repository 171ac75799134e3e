import { conceptOf } from '@/server/workspace/data/concepts/concepts';
import { WorkflowSet } from '@/server/workspace/data/concepts/events';
import { defineCommand } from '@/server/workspace/core/command';
import { defineJob, when } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { instanceKey, instances, instancesOf } from './instances';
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
      conceptOf(view, concept),
      Promise.all(
        named.map(({ inquiry, id }) => view.get(instances, instanceKey({ concept, inquiry }, id))),
      ),
    ]),
  decide: (_, [{ workflow }, found]) => found.flatMap((one) => (one ? settle(one, workflow) : [])),
});

/** Applies a new overlap or policy to the answers that are there. Closed inquiries stay as they are. */
export const resettle = defineJob<{ concept: string }, Unsettled>({
  name: 'resettle',
  lane: 'quick',
  triggers: [when(WorkflowSet, ({ data: { concept } }) => ({ concept }))],
  key: ({ concept }) => concept,
  async run(view, { concept }) {
    const { workflow } = await conceptOf(view, concept);
    const open = await list(view, inquiries, { indexed: true, prefix: 'open' });
    const scopes = [null, ...open.filter((one) => one.concept === concept).map(({ id }) => id)];
    const all = await Promise.all(scopes.map((inquiry) => instancesOf(view, { concept, inquiry })));
    const affected = all.flat().filter((instance) => settle(instance, workflow).length > 0);
    if (affected.length === 0) return undefined;
    return { concept, instances: affected.map(({ inquiry, id }) => ({ inquiry, id })) };
  },
  record: settleAgain,
});
