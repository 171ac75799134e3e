import { declareConcept, setWorkflow } from '@/server/workspace/data/concepts/commands';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { addInstances, classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId, instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import { memoryWorkspace } from '@/tests/support/workspace';

export const concept = 'ok/1';
export const scope = { concept, inquiry: null };
export const named = (n: number) => ({ ...scope, instance: instanceId(`ok(c${n})`) });

/** A concept with the cases c0, c1 and so on, and three annotators. */
export async function labelling(workflow: Partial<Workflow> = {}, cases = 1) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes: null });
  await workspace.run(owner, setWorkflow, { concept, ...workflow });
  const texts = Array.from({ length: cases }, (_, n) => `ok(c${n})`);
  await workspace.run(owner, addInstances, { concept, texts });
  return {
    ...team,
    annotators: [team.annotator, await team.join('annotator'), await team.join('annotator')],
    answer: (member: string, answer: string, n = 0, note?: string) =>
      workspace.run(member, classify, { ...named(n), answer, note }),
    instance: async (n = 0) =>
      (await workspace.get(instances, instanceKey(scope, named(n).instance)))!,
  };
}
